package functions

import (
	"context"
	"strings"

	"aigsh/engine/function"
	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
)

type decomposition struct {
	Name    string `json:"name"`
	Formula string `json:"formula"`
}

func (d decomposition) row() []string { return []string{d.Name + " = " + d.Formula} }

var printDSDCmd = core.Command[selection]{
	Name:    "print_dsd",
	Summary: "print each output as blocks that share no input",
	Details: `This is the disjoint-support decomposition, and a function has just one finest. A blank is
AND, + is OR and ^ is XOR. prime(...) is a function of three or more parts that cannot be
taken apart, such as a multiplexer or a majority; after dsd, print shows it.`,
	Example: "gen adder 2; print_dsd",
	Needs:   core.Circuit,
	Flags:   (*selection).flags,
	Run: func(ctx context.Context, sh *core.Shell, o selection) error {
		return survey(ctx, sh, "print_dsd", o, nil, func(s subject) (decomposition, error) {
			block, err := s.Decompose(ctx)
			if err != nil {
				return decomposition{}, err
			}
			text, _ := s.formula(block, false)
			return decomposition{s.name, text}, nil
		})
	},
}

// An operator joins the parts of a formula at its top. A closed formula has none.
type operator string

const (
	closed operator = ""
	and    operator = " "
	or     operator = " + "
	xor    operator = " ^ "
)

// formula writes a block, or its complement. An inverted AND becomes an OR, by De Morgan's law.
func (s subject) formula(b *function.Block, invert bool) (string, operator) {
	invert = invert != b.Inverted
	parts := func(invert bool, under operator) []string {
		return lists.Map(b.Parts, func(part *function.Block) string {
			text, top := s.formula(part, invert)
			if top == closed || under == closed || top == and && under == or {
				return text
			}
			return "(" + text + ")"
		})
	}
	mark := ""
	if invert {
		mark = "'"
	}
	switch {
	case b.Kind == function.Source:
		return s.input(b.Source) + mark, closed
	case b.Kind == function.Prime:
		return "prime(" + strings.Join(parts(false, closed), ", ") + ")" + mark, closed
	case b.Kind == function.Xor && invert:
		return "(" + strings.Join(parts(false, xor), string(xor)) + ")'", closed
	case b.Kind == function.Xor:
		return strings.Join(parts(false, xor), string(xor)), xor
	case len(b.Parts) == 0 && invert:
		return "0", closed
	case len(b.Parts) == 0:
		return "1", closed
	case invert:
		return strings.Join(parts(true, or), string(or)), or
	}
	return strings.Join(parts(false, and), string(and)), and
}

var dsdCmd = core.Command[core.NoOptions]{
	Name:    "dsd",
	Summary: "rebuild each output from blocks that share no input",
	Details: `Each block that print_dsd shows becomes a node, and outputs share those that are alike. An XOR becomes
a tree of pairs, and a prime block of more than 64 cubes the multiplexers of its diagram.`,
	Example: "gen parity 4; collapse; dsd; print",
	Needs:   core.Circuit,
	Run: func(ctx context.Context, sh *core.Shell, _ core.NoOptions) error {
		net, err := function.Decompose(ctx, wholeLogic(sh))
		if err != nil {
			return refusal("dsd", err, "cone keeps the outputs that read fewer inputs")
		}
		sh.Advance(net)
		return nil
	},
}
