package dialect

import (
	"cmp"
	"context"
	"regexp"
	"strings"

	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/syntax"
)

// Declare makes a command of each row: one that only the tool has. They are hidden from all lists but their topic's.
func Declare(tool string, rows ...Row) []*core.Entry {
	return lists.Map(rows, func(row Row) *core.Entry { return row.declare(tool) })
}

func (r *Row) declare(tool string) *core.Entry {
	e := &core.Entry{Name: r.Name, Aliases: r.Aliases, Summary: r.Summary, Hidden: true, Aside: strings.HasPrefix(r.Name, "&")}
	usual := r.fill(r.Steps, nil, r.Operands)
	if r.Summary == "" {
		e.Summary = tool + "'s name for: " + usual
	} else {
		e.Steps = usual
	}
	if r.Mapped != "" {
		e.Details = "On a netlist of cells it is: " + r.fill(r.Mapped, nil, r.Operands)
	}
	e.Prepare = func() ([]flag.Flag, core.Action) {
		c := &call{row: r, meant: map[string]string{}}
		flags := c.flags(tool, func(string) error { return nil })
		var operands []string
		if r.Operands != "" {
			flags = append(flags, flag.Arguments(&operands, r.Operands, "as in "+tool).Optional())
		}
		return flags, func(ctx context.Context, sh *core.Shell) error {
			return sh.RunBuiltIn(ctx, r.fill(cmp.Or(c.replacement(sh), r.Steps), c.meant, syntax.Join(operands)))
		}
	}
	return e
}

// fill puts what the flags mean into steps.
func (r *Row) fill(steps string, meant map[string]string, operands string) string {
	if !strings.Contains(steps, "$") {
		return steps
	}
	pairs := []string{" $*", after(operands)}
	for _, m := range r.Honoured {
		letter := m.Letter[:1]
		text, isGiven := meant[letter]
		if !isGiven {
			text = m.Else
		}
		pairs = append(pairs, " $"+letter, after(text))
	}
	return strings.Trim(strings.NewReplacer(pairs...).Replace(" "+steps), "; ")
}

// after returns text as it follows a word.
func after(text string) string {
	if text == "" {
		return ""
	}
	return " " + text
}

// placeholders are the $* of the operands, and the $ of a flag's own value, which no letter follows.
var placeholders = regexp.MustCompile(`\$\*|\$\B`)

func withValue(text, value string) string {
	return placeholders.ReplaceAllStringFunc(text, func(found string) string {
		if found == "$" {
			return syntax.Join([]string{value})
		}
		return found
	})
}

func (m Meaning) describe() string {
	switch {
	case m.Help != "":
		return m.Help
	case m.Runs != "":
		return "runs: " + strings.TrimSuffix(withValue(m.Runs, "X"), " $*")
	case m.AsForZero != "":
		return "as " + m.As + ", or for 0 as " + m.AsForZero
	case m.As == "":
		return "leaves out " + m.Else
	}
	return "as " + withValue(m.As, "X")
}
