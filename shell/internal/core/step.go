package core

import (
	"reflect"
	"strings"

	"aigsh/engine"
	"aigsh/engine/estimate"
	"aigsh/engine/ports"
	"aigsh/shell/internal/measure"
	"aigsh/shell/internal/phrase"
)

// A step is one command that the user gave, with all the commands that it runs.
type step struct {
	worker     *worker
	finished   bool           // the command has run to its end, with no error
	unverified bool           // verify is on, and the proof of the last pass has not come to its end
	start      *engine.Design // the "before" of the before-and-after line
	depth      int            // commands that are running
	optimized  bool           // a pass has replaced the circuit
	converted  bool           // a conversion has been announced
	forPower   bool
	isJSON     bool             // the command has printed JSON, which then stands alone on standard output
	unproved   ports.Circuit    // the input of a pass whose result is yet to be verified
	sequential *SequentialTerms // set if that pass may change what latches hold

	tentative  []string // the commands whose changes may have to go; see runUntilProvable
	isCautious bool     // they had to

	summary string            // stands in place of the before-and-after line
	flows   int               // built-in scripts that are running
	stages  []measure.Outline // of the outermost flow, so far
	goal    *estimate.Cost    // what the running command was asked to lower
}

// InsideFlow reports whether the running command is a step of another.
func (sh *Shell) InsideFlow() bool { return sh.step != nil && sh.step.depth > 1 }

// Advance makes the result of a pass the current circuit. The step then prints
// its before-and-after line, and is proved if verify is on. A nil result is ignored.
func (sh *Shell) Advance(result ports.Circuit) {
	if result != nil && !reflect.ValueOf(result).IsNil() {
		result = sh.mend(result)
		sh.warnOfX(result)
		sh.AdvanceUnmended(result)
	}
}

// AdvanceUnmended is Advance for a result, not nil, whose way out of X is the pass's own business.
func (sh *Shell) AdvanceUnmended(result ports.Circuit) {
	if sh.step.unproved == nil {
		sh.step.unproved = sh.design.Circuit()
	}
	sh.step.optimized, sh.step.unverified = true, sh.Verify
	sh.design = sh.design.WithCircuit(result)
	sh.checkpoint()
}

// Summarize gives the line with which the step ends.
func (sh *Shell) Summarize(line string) { sh.step.summary = line }

// Summary returns the line that Summarize has given in this step, if any.
func (sh *Shell) Summary() string { return sh.step.summary }

// SetDesign changes the activity, the library or the conditions. A pass calls Advance instead.
func (sh *Shell) SetDesign(d *engine.Design) { sh.design = d }

// NoteForPower puts power in the before-and-after line of the step.
func (sh *Shell) NoteForPower() { sh.step.forPower = true }

// Load starts afresh from a circuit that was read or made, which has a function of its own.
func (sh *Shell) Load(circuit ports.Circuit) {
	if sh.design.Conditions().Constraints != nil {
		sh.Notef("the constraints were those of the last design; read_sdc reads this one's")
	}
	sh.Restart(sh.design.WithOriginal(circuit))
	sh.stoppedProof = ""
}

// Restart goes on from a design that no pass has made of the current one.
func (sh *Shell) Restart(d *engine.Design) {
	sh.design, sh.step.start, sh.step.optimized, sh.step.unproved = d, d, false, nil
	sh.step.unverified = false
}

// smallCircuit is the number of nodes up to which estimating power takes no time to speak of.
const smallCircuit = 500

// printChange prints the before-and-after line of a step.
func (sh *Shell) printChange(name string, s *step) {
	isSmall := max(measure.Size(s.start.Circuit()), measure.Size(sh.design.Circuit())) <= smallCircuit
	withPower := s.forPower || isSmall && sh.scriptTool == "" // another tool's script has not asked for it
	after := sh.Figures(sh.design, withPower)
	var parts []string
	if from := measure.FormOf(s.start.Circuit()); from != measure.FormOf(sh.design.Circuit()) {
		name += ": " + string(from) + " -> " + string(measure.FormOf(sh.design.Circuit()))
		parts = append(parts, measure.Describe(after))
	} else {
		for i, before := range sh.Figures(s.start, withPower) {
			parts = append(parts, sh.describeChange(before, after[i]))
		}
	}
	if line := name + ": " + strings.Join(parts, ", "); s.isJSON {
		sh.Notef("%s", line)
	} else {
		sh.Printf("%s\n", line)
	}
}

// SummarizeChange ends the step with these figures, before and after, in place of those of the form.
func (sh *Shell) SummarizeChange(name string, before, after []measure.Figure) {
	if sh.InsideFlow() {
		return
	}
	parts := make([]string, len(before))
	for i := range parts {
		parts[i] = sh.describeChange(before[i], after[i])
	}
	sh.Summarize(name + ": " + strings.Join(parts, ", "))
}

func (sh *Shell) describeChange(before, after measure.Figure) string {
	if before.String() == after.String() {
		return after.Name + " " + after.String()
	}
	described := after.Name + " " + phrase.Figure(before.Value) + " -> " + after.String()
	if before.Value == 0 {
		return described
	}
	c := green
	if after.Value > before.Value {
		c = red
	}
	return described + " (" + sh.Colours.Paint(c, phrase.Change(before.Value, after.Value)) + ")"
}
