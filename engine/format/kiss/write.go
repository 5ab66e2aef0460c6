package kiss

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"aigsh/engine/format/internal/naming"
	"aigsh/engine/fsm"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// Write writes a table. The names of its ports, unless they are the usual ones, and its
// codes stand where SIS passes over them. The warnings say which names had to change.
func Write(w io.Writer, t *fsm.Table) (warnings []string, err error) {
	spell := func(pool *ident.Pool, names []string) []string {
		return lists.Map(names, func(name string) string {
			spelled := pool.Fresh(naming.Without(name, `#\`))
			if spelled != name {
				warnings = append(warnings, fmt.Sprintf("KISS2 cannot hold the name %q there: wrote %s", name, spelled))
			}
			return spelled
		})
	}
	out, portNames := bufio.NewWriter(w), &ident.Pool{}
	inputs, outputs, states := spell(portNames, t.Inputs), spell(portNames, t.Outputs), spell(&ident.Pool{}, t.States)
	rows := t.Rows
	if len(rows) == 0 { // only a row can name the start
		rows = []fsm.Row{{Input: strings.Repeat("-", len(inputs)), From: t.Start, To: fsm.Any, Output: strings.Repeat("-", len(outputs))}}
	}
	fmt.Fprintf(out, ".i %d\n.o %d\n", len(inputs), len(outputs))
	if !slices.Equal(inputs, ports.Numbered("x", len(inputs))) || !slices.Equal(outputs, ports.Numbered("z", len(outputs))) {
		fmt.Fprintf(out, ".ilb %s\n.ob %s\n", strings.Join(inputs, " "), strings.Join(outputs, " "))
	}
	fmt.Fprintf(out, ".p %d\n.s %d\n.r %s\n", len(rows), len(states), states[t.Start])
	for _, row := range rows {
		next := "*"
		if row.To != fsm.Any {
			next = states[row.To]
		}
		fmt.Fprintln(out, strings.Trim(strings.Join([]string{row.Input, states[row.From], next, row.Output}, " "), " "))
	}
	out.WriteString(".e\n")
	for s, code := range t.Codes {
		if code != "" {
			fmt.Fprintf(out, ".code %s %s\n", states[s], code)
		}
	}
	return warnings, out.Flush()
}
