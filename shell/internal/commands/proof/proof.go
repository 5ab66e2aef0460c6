package proof

import (
	"context"
	"errors"
	"fmt"

	"aigsh/engine/format"
	"aigsh/engine/ports"
	"aigsh/engine/verify"
	"aigsh/shell/internal/commands/circuits"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
)

// Settings is what the commands that give a verdict have in common.
type Settings struct {
	verify.Options
	first, second      string // circuits to compare
	AssumePath, VCDOut string
	JSON               bool
	reset              resetSettings
}

// Defaults are the settings before any flag.
var Defaults = Settings{Options: verify.Options{Conflicts: verify.DefaultConflicts}}

// ConflictsFlag declares -C.
func ConflictsFlag(p *int) flag.Flag {
	return flag.Integer(p, "C", "the budget, in conflicts of the SAT solver")
}

// FromResetFlag declares -from_reset.
func FromResetFlag(p *bool) flag.Flag {
	return flag.Boolean(p, "from_reset", "start in the state that the circuit's own reset leaves, and count no other")
}

// ZeroInitFlag declares -zero.
func ZeroInitFlag(p *bool) flag.Flag {
	return flag.Boolean(p, "zero", "start latches that have no reset value at 0, as ABC does")
}

// AssumeFlag declares -assume.
func AssumeFlag(p *string) flag.Flag {
	return flag.Text(p, "assume", "consider only runs in which every output of this circuit stays 1").File()
}

func (o *Settings) pairFlags() []flag.Flag {
	return []flag.Flag{
		flag.FileArgument(&o.first, "FILE", "a circuit to compare with the current one").Optional(),
		flag.FileArgument(&o.second, "FILE2", "a circuit to compare with FILE instead").Optional(),
		flag.Boolean(&o.ByOrder, "n", "pair ports by their order, not by their names"),
	}
}

func (o *Settings) sequentialFlags() []flag.Flag {
	return []flag.Flag{
		ConflictsFlag(&o.Conflicts), ZeroInitFlag(&o.ZeroInit), FromResetFlag(&o.FromReset), AssumeFlag(&o.AssumePath),
		flag.Text(&o.VCDOut, "vcd", "write the counter-example here, as a waveform").File(), flag.JSON(&o.JSON),
	}
}

// LoadAssumption reads the circuit of -assume; it is nil if path is empty.
func LoadAssumption(ctx context.Context, sh *core.Shell, path string) (ports.Circuit, error) {
	if path == "" {
		return nil, nil
	}
	return circuits.Read(ctx, sh, path, format.Auto)
}

// A pair is two circuits to compare, with the names that messages give them.
type pair struct {
	circuits [2]ports.Circuit
	names    [2]string
}

// loadPair reads two files, or sets one against the current circuit, or with
// none takes the circuit as it was read.
func loadPair(ctx context.Context, sh *core.Shell, command string, o Settings) (p pair, err error) {
	p = pair{[2]ports.Circuit{sh.Design().Original(), sh.Design().Circuit()}, [2]string{"the circuit as read", "the current circuit"}}
	if o.second == "" && sh.Design().Circuit() == nil {
		return p, fmt.Errorf(`%s: there is no circuit yet; name two files, or use "read FILE" first`, command)
	}
	for side, path := range []string{o.first, o.second} {
		if path != "" && err == nil {
			p.names[side] = path
			p.circuits[side], err = circuits.Read(ctx, sh, path, format.Auto)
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
		switch {
		case mismatch.Kind == "latch":
			remedy = "without -c, the latches need not pair off"
		case mismatch.Kind != "input" && mismatch.Kind != "output":
			remedy = "both need the same macros, or a library that says what this cell does"
		case mismatch.Counts[0] != mismatch.Counts[1]:
			remedy = fmt.Sprintf("give circuits with the same ports (these have %d and %d)", mismatch.Counts[0], mismatch.Counts[1])
		}
		return fmt.Errorf("%s: %s has %s %q and %s has not; %s", command, has, mismatch.Kind, mismatch.Name, lacks, remedy)
	}
	return Explain(command, err)
}

// Explain adds the remedy to an error of package verify.
func Explain(command string, err error) error {
	if _, ok := errors.AsType[*verify.ClockError](err); ok {
		return fmt.Errorf("%s: undecided, because %w", command, err)
	}
	return fmt.Errorf("%s: %w", command, err)
}

func (p pair) difference(sink verify.Sink, first bool) string {
	return fmt.Sprintf("%s is %d in %s and %d in %s", sink, bit(first), p.names[0], bit(!first), p.names[1])
}

// unlessProved makes an error of any other verdict on equivalence.
func unlessProved(command string, verdict verify.Verdict, reason string) error {
	switch {
	case verdict == verify.Refuted:
		return fmt.Errorf("%s: the networks differ", command)
	case reason != "":
		return fmt.Errorf("%s: the networks could not be compared in full", command)
	case verdict == verify.Undecided:
		return fmt.Errorf("%s: the budget ran out; raise it with -C", command)
	}
	return nil
}
