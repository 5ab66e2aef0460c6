// Package truthtable reads and writes functions as truth tables: one for each
// output, with the row in which all inputs are 1 first, and the first input as
// the low bit of the row number. ABC and the IWLS contests write them so.
package truthtable

import (
	"bufio"
	"fmt"
	"io"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"aigsh/engine/format/internal/draft"
	"aigsh/engine/format/internal/fit"
	"aigsh/engine/logic"
	"aigsh/engine/ports"
	"aigsh/internal/tabulate"
	"aigsh/internal/text"
)

// Radix is how the digits of a table are meant.
type Radix uint8

// The radixes. A table that starts with 0x is hexadecimal in any case.
const (
	Guess Radix = iota // binary if all tables have only the digits 0 and 1
	Binary
	Hexadecimal
)

// Read reads tables that are set apart by blanks or line ends. The inputs are
// named a, b, c and so on, and the outputs F, or F0, F1 and so on.
func Read(name string, data []byte, radix Radix) (net *logic.Network, notes []string, err error) {
	type table struct {
		digits string
		line   int
	}
	var tables []table
	onlyBits := true
	for number, line := range text.Lines(text.Clean(data)) {
		line, _, _ = strings.Cut(line, "#")
		for _, digits := range text.Fields(line) {
			tables, onlyBits = append(tables, table{digits, number}), onlyBits && strings.Trim(digits, "01") == ""
		}
	}
	d := draft.New(name, 0)
	if len(tables) == 0 {
		d.Failf("the file is empty; it needs a truth table, such as 1000 for AND")
	}
	outputs := ports.Numbered("F", len(tables))
	if len(tables) == 1 {
		outputs[0] = "F"
	}
	var inputs []draft.Lit
	for i, t := range tables {
		d.Line = t.line
		rows := rowsOf(d, t.digits, radix == Binary || radix == Guess && onlyBits)
		for i == 0 && 1<<len(inputs) < len(rows) && d.Err() == nil {
			input := d.Signal(string(rune('a' + len(inputs))))
			d.Input(input)
			inputs = append(inputs, input.Lit())
		}
		if len(rows) != 1<<len(inputs) {
			d.Failf("this table has %d rows, and the first has %d; give all the same inputs", len(rows), 1<<len(inputs))
		}
		if d.Err() != nil {
			break
		}
		output := d.Signal(outputs[i])
		d.Assign(output, d.Table(inputs, func(row int) bool { return rows[len(rows)-1-row] }))
		d.Output(output)
	}
	return d.Logic()
}

func rowsOf(d *draft.Draft, digits string, binary bool) (rows []bool) {
	if rest, prefixed := strings.CutPrefix(digits, "0x"); prefixed {
		digits, binary = rest, false
	}
	width, called := 4, "hexadecimal"
	if binary {
		width, called = 1, "binary"
	}
	if count := width * len(digits); count > 1<<draft.MaxTableInputs || bits.OnesCount(uint(count)) != 1 {
		d.Failf("a table of %d %s digits has %d rows; it needs a power of two, up to the limit of %d inputs", len(digits), called, count, draft.MaxTableInputs)
		return nil
	}
	for _, digit := range digits {
		value, err := strconv.ParseUint(string(digit), 1<<width, 8)
		if err != nil {
			d.Failf("%q is no %s digit", digit, called)
			return nil
		}
		for bit := width - 1; bit >= 0; bit-- {
			rows = append(rows, value>>bit&1 != 0)
		}
	}
	return rows
}

var holds = fit.Format{Name: "a truth table"}

// Write writes binary tables, a line each. The warnings say what the format could not hold.
func Write(w io.Writer, circuit ports.Circuit) (warnings []string, err error) {
	net, warnings := holds.AIG(circuit)
	inputs := net.NumSources()
	if inputs > draft.MaxTableInputs {
		return nil, fmt.Errorf("the circuit has %d inputs, and the limit of a truth table is %d; write BLIF, or take a cone", inputs, draft.MaxTableInputs)
	}
	out := bufio.NewWriter(w)
	for _, table := range tabulate.Sinks(net) {
		for _, value := range slices.Backward(table) {
			out.WriteByte('0' + value)
		}
		out.WriteByte('\n')
	}
	return append(warnings, "a truth table holds no names"), out.Flush()
}
