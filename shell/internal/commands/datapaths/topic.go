// Package datapaths has the commands that quieten idle logic, tables, multiplexers and arithmetic.
package datapaths

import (
	"context"
	"fmt"

	"aigsh/engine"
	"aigsh/engine/aig"
	"aigsh/engine/opt/arithmetic"
	"aigsh/engine/opt/isolate"
	"aigsh/engine/opt/predecode"
	"aigsh/engine/verify"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
)

// Topic lists the commands, in the order of help.
var Topic = core.Topic{Key: "datapaths", Title: "Idle logic and datapaths", Commands: core.Entries(isolateCmd, precomputeCmd, shareCmd, datapathCmd, predecodeCmd)}

var isolateCmd = pass{
	name:    "isolate",
	summary: "hold the inputs of logic still while nothing looks at its result",
	details: `It finds logic that a multiplexer or a closed clock gate hides in many cycles, and signals
that tell those cycles, and proves that they do. Then it masks the inputs that toggle meanwhile.
Run it first, on the circuit as it was read, where it finds the masks nearest to the operands.`,
	example: "gen alu 8; set_activity op* 0.95; set max_delay 10; isolate; cec",
	run:     isolate.Run,
	wording: "%[2]s masked in front of %[3]d ANDs",
}.command()

var precomputeCmd = pass{
	name:    "precompute",
	summary: "let the top bits of a comparator mask the others whenever they alone decide",
	details: `It finds comparators that are chains of carries, as RTL gives them, and tries up to four top bits.`,
	example: "gen comparator 32; set max_delay 10; precompute; cec",
	run:     arithmetic.Precompute,
	wording: "a %[1]s of %[2]s",
}.command()

var shareCmd = pass{
	name:    "share_adders",
	summary: "use one adder for two that a multiplexer chooses between, or two for one",
	details: `One adder has fewer gates. Two keep a busy select away from quiet operands.
Run it on the circuit as it was read.`,
	example: "gen alu 16; set max_delay 10; share_adders; cec",
	run:     arithmetic.Share,
	wording: "a %[1]s of %[2]s and %[3]d outputs",
}.command()

var datapathCmd = pass{
	name:    "datapath",
	summary: "build adders, multipliers, sums of products and comparators anew",
	details: `It recovers them from the gates, each sum as one heap of weighted bits. Then it orders
a tree of full adders by when the bits arrive and how they switch, and searches for the smallest
prefix adder that is in time. If the circuit misses its clock, they are made faster even at a cost.
Run it on the circuit as it was read: rewriting hides adders, from it and from the proof.`,
	example: "gen multiplier 12; datapath; cec",
	run:     arithmetic.Run,
	wording: "a %[1]s of %[2]s",

	mayDefeatProof: true,
}.command()

var predecodeCmd = pass{
	name:    "predecode",
	summary: "rebuild tables and trees of multiplexers around a decoder",
	details: `Behind a decoder, a new address toggles two lines and the few gates that gather them.
It finds tables of up to ten inputs, such as S-boxes, and trees of multiplexers, such as read ports.
resyn2 would undo much of it, so map next.`,
	example: "gen regfile 4 8; predecode; cec",
	run:     predecode.Run,
	wording: "a %[1]s of %[2]s and %[3]d outputs",
}.command()

const terms = `

A change is kept if it saves more power under the activity than it costs, glitches included.
Under constraints or max_delay the result is in time, and otherwise it is no deeper.`

// A pass is a command that tries changes of structure, and keeps those that pay.
type pass struct {
	name, summary, details, example string

	run     func(context.Context, *aig.Network, isolate.Options) (*aig.Network, isolate.Report, error)
	wording string // takes a change's kind, its inputs and its outputs
	// mayDefeatProof says that on top of another tentative change this one is proved at once, so that a failure costs only itself.
	mayDefeatProof bool
}

type options struct {
	leastPercent float64
	isTentative  bool
}

func (p pass) command() core.Command[options] {
	return core.Command[options]{
		Name: p.name, Summary: p.summary, Details: p.details + terms, Example: p.example, Needs: core.Circuit, Run: p.act,
		Flags: func(o *options) []flag.Flag {
			return []flag.Flag{
				flag.Number(&o.leastPercent, "least", "the percentage of the logic's power that a change must save").Within(0, 100),
				flag.Boolean(&o.isTentative, "tentative", "as a step of synth: start again without it, if signoff cannot prove the result"),
			}
		},
	}
}

func (p pass) act(ctx context.Context, sh *core.Shell, o options) error {
	if o.isTentative && !sh.MayBeTentative() {
		return nil
	}
	before, design := sh.AIG(), sh.Design().WithLibrary(sh.Library())
	referee := design.Referee(ctx)
	after, report, err := p.run(ctx, before, isolate.Options{
		Library: design.Library(), Conditions: design.Conditions(), Stimulus: design.Stimulus(), XPromise: design.XPromise(),
		Admits: referee.Admits, Overrun: func() float64 { return referee.Overrun(before) }, LeastShare: o.leastPercent / 100,
	})
	for _, c := range report.Changes {
		sh.Remarkf("%s: %s, for about %s uW", p.name, fmt.Sprintf(p.wording, c.Kind, phrase.Counted(c.Inputs, "input"), c.Outputs), phrase.Figure(c.SavedUW))
	}
	if report.Late {
		sh.Remarkf("%s: some changes were given up, since they would miss the clock", p.name)
	}
	if after == before {
		sh.Remarkf("%s: nothing would pay for itself under this activity, in the time that there is", p.name)
		return err
	}
	if o.isTentative && p.mayDefeatProof && sh.IsTentative() && !isSoonProved(ctx, design, after) {
		sh.Notef("%s: left out, since the proof does not get past it together with the changes before it", p.name)
		return ctx.Err()
	}
	sh.Advance(after)
	if o.isTentative {
		sh.NoteTentative(p.name)
	}
	if err != nil || sh.InsideFlow() {
		return err
	}
	was, is := referee.Cost(before), referee.Cost(after)
	sh.Remarkf("%s: mapped power %s -> %s uW (%s), area %s", p.name, phrase.Figure(was.PowerUW), phrase.Figure(is.PowerUW),
		phrase.Change(was.PowerUW, is.PowerUW), phrase.Change(was.Area, is.Area))
	return ctx.Err()
}

func isSoonProved(ctx context.Context, design *engine.Design, changed *aig.Network) bool {
	const part = 12 // of the usual budget
	result, err := verify.Equivalent(ctx, design.Original(), changed, verify.Options{Conflicts: verify.DefaultConflicts / part})
	return err == nil && result.Verdict == verify.Proved
}
