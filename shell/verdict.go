package shell

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"aigsh/engine/activity"
	"aigsh/engine/format"
	"aigsh/engine/format/vcd"
	"aigsh/engine/ports"
	"aigsh/engine/verify"
	"aigsh/internal/files"
)

// proofOptions is what the commands that give a verdict have in common.
type proofOptions struct {
	verify.Options
	first, second  string // circuits to compare
	assume, vcdOut string
	json           bool
}

var defaultProof = proofOptions{Options: verify.Options{Conflicts: verify.DefaultConflicts}}

func conflictsFlag(p *int) flag { return integer(p, "C", "the budget, in conflicts of the SAT solver") }

func zeroInitFlag(p *bool) flag {
	return boolean(p, "zero", "start latches that have no reset value at 0, as ABC does")
}

func assumeFlag(p *string) flag {
	return text(p, "assume", "consider only runs in which every output of this circuit stays 1").file()
}

func (o *proofOptions) pairFlags() []flag {
	return []flag{
		fileArgument(&o.first, "FILE", "a circuit to compare with the current one").optional(),
		fileArgument(&o.second, "FILE2", "a circuit to compare with FILE instead").optional(),
		boolean(&o.ByOrder, "n", "pair ports by their order, not by their names"),
	}
}

func (o *proofOptions) sequentialFlags() []flag {
	return []flag{
		conflictsFlag(&o.Conflicts), zeroInitFlag(&o.ZeroInit), assumeFlag(&o.assume),
		text(&o.vcdOut, "vcd", "write the counter-example here, as a waveform").file(), jsonFlag(&o.json),
	}
}

// loadAssumption reads the circuit of -assume; it is nil if path is empty.
func (sh *Shell) loadAssumption(ctx context.Context, path string) (ports.Circuit, error) {
	if path == "" {
		return nil, nil
	}
	return sh.readCircuit(ctx, path, format.Auto)
}

// A pair is two circuits to compare, with the names that messages give them.
type pair struct {
	circuits [2]ports.Circuit
	names    [2]string
}

// loadPair reads two files, or sets one against the current circuit, or with
// none takes the circuit as it was read.
func (sh *Shell) loadPair(ctx context.Context, command string, o proofOptions) (p pair, err error) {
	p = pair{[2]ports.Circuit{sh.design.Original(), sh.design.Circuit()}, [2]string{"the circuit as read", "the current circuit"}}
	if o.second == "" && sh.design.Circuit() == nil {
		return p, fmt.Errorf(`%s: there is no circuit yet; name two files, or use "read FILE" first`, command)
	}
	for side, path := range []string{o.first, o.second} {
		if path != "" && err == nil {
			p.names[side] = path
			p.circuits[side], err = sh.readCircuit(ctx, path, format.Auto)
		}
	}
	return p, err
}

// explain adds the remedy to an error of package verify.
func (p pair) explain(command string, err error) error {
	if mismatch, ok := errors.AsType[*verify.MismatchError](err); ok {
		has, lacks := p.names[0], p.names[1]
		if !mismatch.InFirst {
			has, lacks = lacks, has
		}
		remedy := "-n pairs ports by their order"
		if mismatch.Kind == "latch" {
			remedy = `"dsec" compares circuits whose latches differ`
		} else if mismatch.Counts[0] != mismatch.Counts[1] {
			remedy = fmt.Sprintf("give circuits with the same ports (these have %d and %d)", mismatch.Counts[0], mismatch.Counts[1])
		}
		return fmt.Errorf("%s: %s has %s %q and %s has not; %s", command, has, mismatch.Kind, mismatch.Name, lacks, remedy)
	}
	return explainProof(command, err)
}

func explainProof(command string, err error) error {
	if _, ok := errors.AsType[*verify.ClockError](err); ok {
		return fmt.Errorf(`%s: %w; it needs flip-flops on one clock, while "cec" compares latch for latch under any clocking`, command, err)
	}
	return fmt.Errorf("%s: %w", command, err)
}

// verdictJSON is what -json prints for any proof.
type verdictJSON struct {
	Verdict string   `json:"verdict"`
	Kind    string   `json:"kind,omitempty"`
	Name    string   `json:"name,omitempty"`
	Notes   []string `json:"notes,omitempty"`

	Vector map[string]int `json:"vector,omitempty"`
	Open   int            `json:"open,omitempty"`

	Frame  *int              `json:"frame,omitempty"`
	Trace  map[string]string `json:"trace,omitempty"` // by input: a digit a cycle
	Start  map[string]int    `json:"start,omitempty"`
	Frames int               `json:"frames,omitempty"`
	Lemmas int               `json:"lemmas,omitempty"`
}

// wording names the verdicts in JSON, in the order of verify's.
type wording [3]string

var (
	equivalenceWording = wording{verify.Undecided: "undecided", verify.Proved: "equivalent", verify.Refuted: "not equivalent"}
	satWording         = wording{verify.Undecided: "undecided", verify.Proved: "unsatisfiable", verify.Refuted: "satisfiable"}
	propertyWording    = wording{verify.Undecided: "undecided", verify.Proved: "proved", verify.Refuted: "asserted"}
)

func (w wording) combinational(r verify.Result) verdictJSON {
	return verdictJSON{
		Verdict: w[r.Verdict], Kind: r.Sink.Kind, Name: r.Sink.Name, Notes: r.Notes, Vector: bitsByName(r.Vector), Open: r.Open,
	}
}

func (w wording) sequential(r verify.SequentialResult) verdictJSON {
	object := verdictJSON{Verdict: w[r.Verdict], Notes: r.Notes, Frames: r.Depth, Lemmas: r.Lemmas}
	if c := r.Counterexample; c != nil {
		object.Kind, object.Name, object.Frame = c.Sink.Kind, c.Sink.Name, new(lastFrame(c))
		object.Start, object.Trace = bitsByName(c.Start), map[string]string{}
		for column, name := range c.Trace.Names()[:c.Inputs] {
			object.Trace[name] = waveform(c, column)
		}
	}
	return object
}

func lastFrame(c *verify.Counterexample) int { return c.Trace.Length() - 1 }

func bit(value bool) int {
	if value {
		return 1
	}
	return 0
}

func bitsByName(vector []verify.Assignment) map[string]int {
	bits := make(map[string]int, len(vector))
	for _, a := range vector {
		bits[a.Name] = bit(a.Value)
	}
	return bits
}

func formatVector(vector []verify.Assignment) string {
	if len(vector) == 0 {
		return "any"
	}
	words := make([]string, len(vector))
	for i, a := range vector {
		words[i] = fmt.Sprintf("%s=%d", a.Name, bit(a.Value))
	}
	return strings.Join(words, " ")
}

// waveform returns a column of a counter-example, a digit a cycle.
func waveform(c *verify.Counterexample, column int) string {
	digits := make([]byte, c.Trace.Cycles())
	for cycle := range digits {
		digits[cycle] = '0' + byte(bit(c.Trace.Value(cycle, column)))
	}
	return string(digits)
}

func (sh *Shell) printNotes(notes []string) {
	for _, note := range notes {
		sh.notef("%s", note)
	}
}

// printCounterexample shows the inputs of a run that fits on a screen.
func (sh *Shell) printCounterexample(c *verify.Counterexample, vcdPath string) {
	const mostInputs, mostCycles = 24, 72
	if len(c.Start) > 0 && len(c.Start) <= mostInputs {
		sh.printf("Latches start as: %s\n", formatVector(c.Start))
	}
	switch {
	case vcdPath != "":
		sh.printf("The counter-example is in %s.\n", vcdPath)
	case c.Inputs > mostInputs || c.Trace.Length() > mostCycles:
		sh.printf("-vcd FILE writes the counter-example.\n")
	case c.Inputs > 0:
		sh.printf("Inputs, from frame 0:\n")
		names, width := c.Trace.Names()[:c.Inputs], 0
		for _, name := range names {
			width = max(width, len(name))
		}
		for column, name := range names {
			sh.printf("  %-*s %s\n", width, name, waveform(c, column))
		}
	}
}

// saveCounterexample writes c, a run of circuit, if there is one and a path.
func (sh *Shell) saveCounterexample(path string, c *verify.Counterexample, circuit ports.Circuit) error {
	if path == "" || c == nil {
		return nil
	}
	return sh.saveTrace(path, c.Trace, circuit.Ports())
}

func (sh *Shell) saveTrace(path string, trace *activity.Trace, b *ports.Boundary) error {
	layout := vcd.Layout{Module: b.Name, PeriodNS: sh.periodNS()}
	if len(b.Latches) > 0 && b.Latches[0].Clock != "" {
		layout.Clocks, layout.Falling = []string{b.Latches[0].Clock}, b.Latches[0].Trigger == ports.Falling
	}
	return files.Save(path, func(w io.Writer) error { return vcd.Write(w, trace, layout) })
}
