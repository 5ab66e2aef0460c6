package state

import (
	"context"
	"fmt"
	"slices"

	"aigsh/engine/estimate"
	"aigsh/engine/fsm"
	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
)

// tableOf returns the design's table, and failing that the circuit's.
func tableOf(ctx context.Context, sh *core.Shell, command string) (*fsm.Table, error) {
	if t := sh.Design().Table(); t != nil {
		return t, nil
	}
	return extract(ctx, sh, command)
}

func extract(ctx context.Context, sh *core.Shell, command string) (*fsm.Table, error) {
	t, err := fsm.Extract(ctx, sh.Design().AIG())
	return t, failure(command, err)
}

func failure(command string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", command, err)
}

func walk(ctx context.Context, sh *core.Shell, t *fsm.Table) (*fsm.Walk, error) {
	return t.Walk(ctx, sh.Design().AIG(), sh.Design().Activity())
}

// rebuild makes t the design's table, and a circuit for it the current one.
func rebuild(ctx context.Context, sh *core.Shell, command string, t *fsm.Table) error {
	d := sh.Design()
	if name, isPinned := fsm.Pinned(d.AIG(), d.Conditions().Constraints); isPinned {
		return fmt.Errorf("%s: the register %s must stay, for its clock, a mark or the constraints; recode works around such registers", command, name)
	}
	circuit, err := t.Network(ctx, d.Original().Ports(), d.Circuit().Ports())
	if err != nil {
		return failure(command, err)
	}
	if last := d.Table(); last != nil && last.IsOpen() && sh.Verify {
		d = d.WithCircuit(last.Specification()) // the last circuit filled the open entries in its own way
	}
	sh.SetDesign(d.WithTable(t))
	sh.AdvanceSequentially(circuit, core.SequentialTerms{})
	return nil
}

// programArgument takes the outside program that SIS would run, with its options.
func programArgument(words *[]string) flag.Flag {
	return flag.Arguments(words, "PROGRAM", "as in SIS; it and its options have no effect").Optional().Verbatim()
}

func checkProgram(command string, words []string, programs ...string) error {
	if len(words) == 0 || slices.Contains(programs, words[0]) {
		return nil
	}
	return fmt.Errorf("%s: PROGRAM cannot be %q; leave it out, or give %s", command, words[0], phrase.Alternatives(programs))
}

var stgExtractCmd = core.Command[core.NoOptions]{
	Name:    "stg_extract",
	Summary: "find the state table of the circuit",
	Details: `The table, or state transition graph, has the states that can be reached from reset, with
what the latches hold as their codes. The circuit must have one clock, and at most 4096
states. The other commands on tables do this themselves if no table was read.`,
	Example: "gen counter 2; stg_extract; print_stg; write counter.kiss2",
	Needs:   core.Circuit,
	Run: func(ctx context.Context, sh *core.Shell, _ core.NoOptions) error {
		t, err := extract(ctx, sh, "stg_extract")
		if err == nil {
			sh.SetDesign(sh.Design().WithTable(t))
			sh.Remarkf("stg_extract: %s", describeSize(t))
		}
		return err
	},
}

func describeSize(t *fsm.Table) string {
	return phrase.Counted(len(t.States), "state") + ", " + phrase.Counted(len(t.Rows), "row")
}

var stateMinimizeCmd = core.Command[[]string]{
	Name:    "state_minimize",
	Summary: "merge the states that no inputs can tell apart",
	Details: `States that cannot be reached go too. Where the table leaves entries open, a state may
join several others, and a SAT solver looks for the fewest that will do. The last line
says if they are not known to be the fewest. The circuit is made anew, with the states
numbered in binary, and dsec holds it to all that the first table asks.`,
	Example: "gen detector 4; state_minimize; print_stg; dsec",
	Needs:   core.Circuit,
	Flags:   func(words *[]string) []flag.Flag { return []flag.Flag{programArgument(words)} },
	Run: func(ctx context.Context, sh *core.Shell, words []string) error {
		const name, mostListed = "state_minimize", 16
		if err := checkProgram(name, words, "stamina", "sred", "freduce"); err != nil {
			return err
		}
		before, err := tableOf(ctx, sh, name)
		if err != nil {
			return err
		}
		after, reduction, err := before.Minimize(ctx)
		if err != nil {
			return failure(name, err)
		}
		doubt := ""
		if reduction.Least < len(after.States) {
			doubt = fmt.Sprintf("; perhaps as few as %d would do", reduction.Least)
		}
		if len(after.States) == len(before.States) {
			sh.Remarkf("%s: none of the %s can go%s", name, phrase.Counted(len(before.States), "state"), doubt)
			return nil
		}
		if err := rebuild(ctx, sh, name, after.Coded()); err != nil {
			return err
		}
		merged := lists.Filter(lists.UpTo(len(after.States)), func(s int) bool { return len(reduction.Classes[s]) > 1 })
		for _, s := range merged[:min(len(merged), mostListed)] {
			sh.Remarkf("%s stands for %s", after.States[s], phrase.AtMost(8, lists.Pick(before.States, reduction.Classes[s])))
		}
		if len(merged) > mostListed {
			sh.Remarkf("and so on, for %d more", len(merged)-mostListed)
		}
		sh.Remarkf("%s: states %d -> %d%s", name, len(before.States), len(after.States), doubt)
		return nil
	},
}

type assignOptions struct {
	fsm.AssignOptions
	cost    estimate.Cost
	program []string
}

var stateAssignCmd = core.Command[assignOptions]{
	Name:    "state_assign",
	Summary: "choose the states' codes for area or power, and make the circuit anew",
	Details: `For area, states that do the same or are reached alike get codes near each other. For
power, so do states that often follow each other under the activity. Each choice is
priced on its minimized logic, and the best is improved by swapping codes. print_stg
shows the codes. For a machine inside a larger block, use recode.`,
	Example:  "gen detector 5; state_minimize; state_assign -cost power -effort 0; print_stg -states; dsec",
	Needs:    core.Circuit,
	Defaults: assignOptions{AssignOptions: fsm.AssignOptions{Effort: 2, Seed: 1}, cost: estimate.Area},
	Flags: func(o *assignOptions) []flag.Flag {
		return []flag.Flag{
			flag.AreaOrPower(&o.cost),
			flag.Integer(&o.Bits, "bits", "the length of a code, if not the least"),
			flag.Integer(&o.Effort, "effort", "how hard to try; each step up triples the work").Within(0, 8),
			flag.Integer(&o.Seed, "seed", "picks the random choices"),
			programArgument(&o.program),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o assignOptions) error {
		const name = "state_assign"
		if err := checkProgram(name, o.program, "nova", "jedi"); err != nil {
			return err
		}
		before, err := tableOf(ctx, sh, name)
		if err != nil {
			return err
		}
		w, err := walk(ctx, sh, before)
		if err != nil {
			return err
		}
		if o.cost == estimate.Power {
			o.Walk = w
		}
		after, err := before.Assign(ctx, o.AssignOptions)
		if after == nil {
			return failure(name, err)
		}
		if err := rebuild(context.WithoutCancel(ctx), sh, name, after); err != nil {
			return err
		}
		was := before.Coded().Codes
		sh.Remarkf("%s: bits %d -> %d, their toggles a cycle %s -> %s", name, len(was[0]), len(after.Codes[0]), phrase.Rate(w.Toggles(was)), phrase.Rate(w.Toggles(after.Codes)))
		return err
	},
}

var oneHotCmd = core.Command[core.NoOptions]{
	Name:    "one_hot",
	Summary: "give each state a register of its own, and make the circuit anew",
	Example: "gen counter 2; one_hot; print; dsec",
	Needs:   core.Circuit,
	Run: func(ctx context.Context, sh *core.Shell, _ core.NoOptions) error {
		t, err := tableOf(ctx, sh, "one_hot")
		if err != nil {
			return err
		}
		t, fits := t.OneHot()
		if !fits {
			return fmt.Errorf("one_hot: there are more than %d states; use state_assign", fsm.MaxColumns)
		}
		return rebuild(ctx, sh, "one_hot", t)
	},
}

var stgToNetworkCmd = core.Command[core.NoOptions]{
	Name:    "stg_to_network",
	Summary: "make the circuit anew from the state table, with the codes that it has",
	Details: `The codes are those of the file's .code lines, of state_assign or of the extracted circuit.
With none, the states are numbered in binary. The logic is minimized in two levels, with
the unused codes and the table's open entries as don't-cares.`,
	Example: "gen counter 3; write counter.kiss2; read counter.kiss2; stg_to_network; print",
	Needs:   core.Circuit,
	Run: func(ctx context.Context, sh *core.Shell, _ core.NoOptions) error {
		t, err := tableOf(ctx, sh, "stg_to_network")
		if err != nil {
			return err
		}
		return rebuild(ctx, sh, "stg_to_network", t.Coded())
	},
}
