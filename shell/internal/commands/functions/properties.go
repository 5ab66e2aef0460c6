package functions

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/convert"
	"aigsh/engine/function"
	"aigsh/engine/logic"
	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/signals"
	"aigsh/shell/internal/view"
)

// A selection is the options of a command that prints something of each function.
type selection struct {
	nodes []string
	json  bool
}

func (o *selection) flags() []flag.Flag {
	return []flag.Flag{flag.JSON(&o.json), signals.NodesArgument(&o.nodes, "the outputs or nodes; all outputs and next states by default")}
}

func wholeLogic(sh *core.Shell) *aig.Network { return convert.ToAIG(sh.Design().Circuit()) }

// logicOf returns the logic of the named nodes, or of all sinks, with the sources that it reads as inputs.
func logicOf(sh *core.Shell, nodes []string) (*aig.Network, error) {
	g := view.Of(sh.Design())
	if len(nodes) == 0 {
		return g.ExtractSinks(), nil
	}
	return g.Extract(nodes, false)
}

// A subject is one function that is looked at.
type subject struct {
	*function.Function
	name string
	net  *aig.Network
}

func (s subject) input(source logic.Signal) string { return s.net.Inputs[source] }

// A finding is what a command says of one function, as JSON or as a row of its table.
type finding interface{ row() []string }

// survey prints what examine finds of each function that is selected.
func survey[F finding](ctx context.Context, sh *core.Shell, command string, o selection, header []string, examine func(subject) (F, error)) error {
	net, err := logicOf(sh, o.nodes)
	if err != nil {
		return fmt.Errorf("%s: %w", command, err)
	}
	findings := make([]F, len(net.Outputs))
	err = function.Each(ctx, net, func(sink int, f *function.Function) (err error) {
		findings[sink], err = examine(subject{f, net.Outputs[sink], net})
		return err
	})
	if err != nil {
		return refusal(command, err, "name outputs or nodes that read fewer inputs")
	}
	return printFindings(sh, o.json, header, findings)
}

func refusal(command string, err error, remedy string) error {
	if errors.Is(err, context.Canceled) {
		return err
	}
	return fmt.Errorf("%s: %w; %s", command, err, remedy)
}

// printFindings prints a table, or with no header a line for each cell.
func printFindings[F finding](sh *core.Shell, json bool, header []string, findings []F) error {
	if json {
		return sh.PrintJSON(map[string][]F{"functions": findings})
	}
	if header != nil {
		sh.PrintTable(header, lists.Map(findings, F.row))
		return nil
	}
	for _, f := range findings {
		sh.Printf("%s\n", strings.Join(f.row(), "\n"))
	}
	return nil
}

func spellOrNone(names []string) string { return cmp.Or(spell(names), "none") }

type support struct {
	Name    string   `json:"name"`
	Support []string `json:"support"`
}

func (s support) row() []string {
	return []string{s.Name, strconv.Itoa(len(s.Support)), spellOrNone(s.Support)}
}

type supportOptions struct {
	selection
	functional bool
}

var printSupportCmd = core.Command[supportOptions]{
	Name:    "print_supp",
	Summary: "list the inputs that each output reads, or truly depends on",
	Details: "The logic of an output may read an input that cannot change it, as that of a b + a b' reads b.",
	Example: "gen adder 2; print_supp; print_supp -s s[1]",
	Needs:   core.Circuit,
	Flags: func(o *supportOptions) []flag.Flag {
		return append([]flag.Flag{flag.Boolean(&o.functional, "s", "go by the function, and not by the structure")}, o.flags()...)
	},
	Run: func(ctx context.Context, sh *core.Shell, o supportOptions) error {
		if o.functional {
			return survey(ctx, sh, "print_supp", o.selection, []string{"function", "inputs", "depends on"}, func(s subject) (support, error) {
				return support{s.name, lists.Map(s.Support(), s.input)}, nil
			})
		}
		net, err := logicOf(sh, o.nodes)
		if err != nil {
			return fmt.Errorf("print_supp: %w", err)
		}
		supports := make([]support, len(net.Outputs))
		for sink := 0; sink < len(supports) && ctx.Err() == nil; sink++ {
			inCone := net.Cone(net.Sinks()[sink])
			read := lists.Filter(lists.UpTo(len(net.Inputs)), func(i int) bool { return inCone[net.Source(i).Node()] })
			supports[sink] = support{net.Outputs[sink], lists.Pick(net.Inputs, read)}
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		return printFindings(sh, o.json, []string{"function", "inputs", "reads"}, supports)
	},
}

type unateness struct {
	Name     string   `json:"name"`
	Positive []string `json:"positive"`
	Negative []string `json:"negative"`
	Binate   []string `json:"binate"`
}

func (u unateness) row() []string {
	return []string{u.Name, spellOrNone(u.Positive), spellOrNone(u.Negative), spellOrNone(u.Binate)}
}

var printUnateCmd = core.Command[selection]{
	Name:    "print_unate",
	Summary: "tell in which inputs each output is unate",
	Details: `A function is positive unate in an input if a rise of that input never makes it fall, and
negative unate if it never makes it rise. If it can do both, the function is binate in it.`,
	Example: "gen adder 2; print_unate",
	Needs:   core.Circuit,
	Flags:   (*selection).flags,
	Run: func(ctx context.Context, sh *core.Shell, o selection) error {
		return survey(ctx, sh, "print_unate", o, []string{"function", "positive in", "negative in", "binate in"}, func(s subject) (unateness, error) {
			senses, err := s.Senses(ctx)
			bySense, inputs := [...][]string{cells.Positive: {}, cells.Negative: {}, cells.NonUnate: {}}, s.Support()
			for i, sense := range senses {
				bySense[sense] = append(bySense[sense], s.input(inputs[i]))
			}
			return unateness{s.name, bySense[cells.Positive], bySense[cells.Negative], bySense[cells.NonUnate]}, err
		})
	},
}

type symmetry struct {
	Name   string     `json:"name"`
	Groups [][]string `json:"groups"`
}

func (s symmetry) row() []string {
	groups := lists.Map(s.Groups, func(group []string) string { return "{" + spell(group) + "}" })
	return []string{s.Name, cmp.Or(strings.Join(groups, " "), "none")}
}

var printSymmetryCmd = core.Command[selection]{
	Name:    "print_symm",
	Summary: "list the groups of inputs that each output cannot tell apart",
	Details: "Any two inputs of a group may trade places. A decision diagram is mostly smallest where they are neighbours.",
	Example: "gen adder 2; print_symm",
	Needs:   core.Circuit,
	Flags:   (*selection).flags,
	Run: func(ctx context.Context, sh *core.Shell, o selection) error {
		return survey(ctx, sh, "print_symm", o, []string{"function", "symmetric in"}, func(s subject) (symmetry, error) {
			return symmetry{s.name, lists.Map(s.Symmetries(), func(group []logic.Signal) []string { return lists.Map(group, s.input) })}, nil
		})
	},
}
