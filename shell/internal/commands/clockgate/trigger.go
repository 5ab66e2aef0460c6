package clockgate

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/opt/trigger"
	"aigsh/engine/verify"
	"aigsh/shell/internal/commands/proof"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/signals"
)

// triggerOptions name a trigger, and the runs for which it is to be proved.
type triggerOptions struct {
	trigger.Trigger
	proof.Settings
	registers []string
	seconds   float64
}

var defaultTrigger = triggerOptions{Settings: proof.Defaults}

func (o *triggerOptions) eventFlags() []flag.Flag {
	return []flag.Flag{
		flag.Custom(&o.Start, "start", "EVENT", "what wakes the registers"),
		flag.Custom(&o.Stop, "stop", "EVENT", "what leaves them idle"),
		flag.Integer(&o.Offset, "offset", "the cycles that they take to come to rest").Within(0, trigger.MaxOffset),
	}
}

func (o *triggerOptions) proofFlags() []flag.Flag {
	return []flag.Flag{
		proof.ConflictsFlag(&o.Conflicts), flag.Number(&o.seconds, "T", "give up a proof after so many seconds").Called("SECONDS").Sane(1e-9, 1e9),
		proof.ZeroInitFlag(&o.ZeroInit), proof.FromResetFlag(&o.FromReset), proof.AssumeFlag(&o.AssumePath),
	}
}

func (o *triggerOptions) registersArgument() flag.Flag {
	return flag.Arguments(&o.registers, "REGISTER", "a register, a bus, a module, or a pattern with * and ?").Optional()
}

// resolve reads the assumption, and finds the registers that the user named, if any.
func (o *triggerOptions) resolve(ctx context.Context, sh *core.Shell, command string) (err error) {
	names := sh.Design().Circuit().Ports().LatchNames()
	if len(names) == 0 {
		return fmt.Errorf("%s: the circuit has no registers, and so no clock to stop", command)
	}
	if o.Registers, err = signals.Registers(names, behindOutputs(convert.ToAIG(sh.Design().Circuit()), o.registers)); err != nil {
		return fmt.Errorf("%s: %w", command, err)
	}
	o.Assume, err = proof.LoadAssumption(ctx, sh, o.AssumePath)
	return err
}

// withWires shows, as outputs, the wires that the events name.
func (o *triggerOptions) withWires(sh *core.Shell, net *aig.Network) *aig.Network {
	terms := slices.Concat(o.Start, o.Stop)
	return trigger.WithWires(net, sh.Design().Original(), func(wire string) bool {
		return slices.ContainsFunc(terms, func(t trigger.Term) bool { return wire == t.Signal || strings.HasPrefix(wire, t.Signal+"[") })
	})
}

// behindOutputs replaces each pattern that matches no register by the registers that are the outputs which it matches.
func behindOutputs(net *aig.Network, patterns []string) (replaced []string) {
	names := net.LatchNames()
	for _, pattern := range patterns {
		var shown []string
		form := signals.Pattern(pattern)
		for i, output := range net.Outputs {
			latch := int(net.Sinks()[i].Node()) - int(net.Source(net.LatchSource(0)).Node())
			if latch >= 0 && latch < len(names) && form.MatchString(output) {
				shown = append(shown, names[latch])
			}
		}
		if _, err := signals.Registers(names, []string{pattern}); err == nil || shown == nil {
			shown = []string{pattern}
		}
		replaced = append(replaced, shown...)
	}
	return replaced
}

// apply returns net gated by t if that can be proved in time, and else net itself.
func (o *triggerOptions) apply(ctx context.Context, net *aig.Network, t trigger.Trigger) (*aig.Network, verify.SequentialResult, error) {
	limited := ctx
	if o.seconds > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, time.Duration(min(o.seconds, 1e9)*float64(time.Second)))
		defer cancel()
	}
	gated, result, err := trigger.Apply(limited, net, t, o.Options)
	if errors.Is(err, context.DeadlineExceeded) {
		err = ctx.Err()
	}
	return gated, result, err
}

var triggerVerdicts = proof.Wording{verify.Undecided: "TIMEOUT", verify.Proved: "VALID", verify.Refuted: "INVALID"}

var checkTriggerCmd = core.Command[triggerOptions]{
	Name:    "check_trigger",
	Summary: "prove that registers are idle from one event until another",
	Details: `An EVENT is a value, such as rx=0, or a change, such as state:3->0, of an input, a register,
an output or a wire; several may be joined by & and |. The claim is that from -offset cycles
after the stop until the start, no clock edge changes the registers, but for one that brings
the start about. A monitor of that claim is checked in all runs from reset, and the answer is
VALID, INVALID or TIMEOUT.
If an INVALID run cannot happen in your system, rule it out with -assume.`,
	Example:  "gen counter 4; check_trigger -start en=1 -stop en:1->0 r*",
	Needs:    core.Circuit,
	Defaults: defaultTrigger,
	Flags: func(o *triggerOptions) []flag.Flag {
		return slices.Concat(o.eventFlags(), o.proofFlags(), []flag.Flag{
			flag.Text(&o.VCDOut, "vcd", "write the counter-example here, as a waveform").File(), flag.JSON(&o.JSON), o.registersArgument(),
		})
	},
	Run: func(ctx context.Context, sh *core.Shell, o triggerOptions) error {
		if err := o.resolve(ctx, sh, "check_trigger"); err != nil {
			return err
		}
		net := o.withWires(sh, convert.ToAIG(sh.Design().Circuit()))
		_, result, err := o.apply(ctx, net, o.Trigger)
		if err != nil {
			return proof.Explain("check_trigger", err)
		}
		if err := proof.SaveCounterexample(sh, o.VCDOut, result.Counterexample, net); err != nil {
			return err
		}
		if o.JSON {
			return sh.PrintJSON(triggerVerdicts.Sequential(result))
		}
		proof.PrintNotes(sh, result.Notes)
		sh.Printf("%s: %s.\n", triggerVerdicts[result.Verdict], describeCheck(o.Trigger, result))
		if result.Counterexample != nil {
			proof.PrintCounterexample(sh, result.Counterexample, o.VCDOut)
		}
		return nil
	},
}

func describeCheck(t trigger.Trigger, result verify.SequentialResult) string {
	switch result.Verdict {
	case verify.Proved:
		return fmt.Sprintf("%s cannot change from %s after %s until %s", phrase.Counted(len(t.Registers), "register"), phrase.Counted(t.Offset, "cycle"), t.Stop, t.Start)
	case verify.Refuted:
		return fmt.Sprintf("a register changes at the end of frame %d, while the trigger calls it idle", proof.LastFrame(result.Counterexample))
	}
	return fmt.Sprintf("it holds for %s, and nothing is known beyond; raise -C or -T", phrase.Counted(result.Depth, "frame"))
}
