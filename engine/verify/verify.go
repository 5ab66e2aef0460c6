// Package verify proves things about circuits, in any of their forms.
//
// Equivalent compares two circuits sink by sink, with their latches paired
// off, and Satisfy looks for a vector that sets an output; both work by SAT
// sweeping. SequentiallyEquivalent compares behaviour from reset, and BMC and
// PDR ask whether an output can ever become 1.
//
// Circuits are the same if a Verilog simulation with no delays and no races
// cannot tell them apart at their ports and their macros' pins. A clock is a
// signal like any other. What that model cannot express is Undecided.
//
// Every counter-example is replayed by simulation before it is returned. When
// the context ends, a function returns Undecided with the context's error.
package verify

import "aigsh/engine/ports"

// Verdict is the fate of a claim: that two circuits are equivalent, or that no
// output can be 1.
type Verdict uint8

// The verdicts.
const (
	Undecided Verdict = iota // the budget ran out first, or the result gives a Reason
	Proved
	Refuted
)

func (v Verdict) String() string { return [...]string{"undecided", "proved", "refuted"}[v] }

// DefaultConflicts is a budget that lasts a minute or a few.
const DefaultConflicts = 2_000_000

// Options tunes a proof. The zero value is a good start.
type Options struct {
	// Conflicts is the SAT solver's budget, which may be overrun by the step
	// that exhausts it. Zero stands for DefaultConflicts.
	Conflicts int
	// ByOrder pairs the ports of two circuits by position instead of by name.
	ByOrder bool

	// The rest concerns only the sequential provers.

	// Frames is the most clock cycles that BMC and PDR look ahead; 0 for no limit.
	Frames int
	// Assume, if not nil, confines the proof to runs in which all its outputs
	// are 1 in every cycle. Each of its inputs is named after an input, a latch
	// or an output of the (first) circuit. It may have latches of its own.
	Assume ports.Circuit
	// ZeroInit starts latches with no known reset value at 0, as ABC does.
	// Otherwise a proof holds for every value that they could start with.
	ZeroInit bool
	// FromReset starts in the state that the (first) circuit's own reset leaves, if it has one.
	// Partners that it does not set start alike.
	FromReset bool
	// Reset, if not empty, is a sequence of clock cycles that comes first, with
	// the values of some inputs in each. The others may be anything, every clock
	// rises and falls once a cycle, and nothing is checked until it is over.
	Reset [][]Assignment
}

func (o Options) conflicts() int {
	if o.Conflicts <= 0 {
		return DefaultConflicts
	}
	return o.Conflicts
}

// Result is the outcome of a combinational proof.
type Result struct {
	Verdict Verdict
	// Sink says what differs or can be 1, as in "output sum[3]". If the verdict
	// is Undecided, it is the first of the Open ones.
	Sink Sink
	// Vector shows it. Sources that the sink does not read are left out.
	Vector []Assignment
	// First is the sink's value in the first circuit under Vector.
	First bool
	Open  int      // sinks left undecided
	Notes []string // what the verdict rests on that the caller may not expect

	// Counterexample stands in for Vector if it took a run from reset to show it.
	Counterexample *Counterexample
	// Reason says why the verdict is Undecided, unless the budget ran out.
	Reason string
}

// Sink names something that a circuit computes.
type Sink struct {
	Kind string // "output", "next state of latch", "clock of latch", ...
	Name string
}

func (s Sink) String() string { return s.Kind + " " + s.Name }

// Assignment gives a signal a value.
type Assignment struct {
	Name  string
	Value bool
}
