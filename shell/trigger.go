package shell

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"time"

	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/opt/trigger"
	"aigsh/engine/verify"
	"aigsh/shell/internal/phrase"
)

// triggerOptions name a trigger, and the runs for which it is to be proved.
type triggerOptions struct {
	trigger.Trigger
	proofOptions
	registers []string
	seconds   float64
}

var defaultTrigger = triggerOptions{proofOptions: defaultProof}

func (o *triggerOptions) eventFlags() []flag {
	return []flag{
		custom(&o.Start, "start", "EVENT", "what wakes the registers"),
		custom(&o.Stop, "stop", "EVENT", "what leaves them idle"),
		integer(&o.Offset, "offset", "the cycles that they take to come to rest").within(0, trigger.MaxOffset),
	}
}

func (o *triggerOptions) proofFlags() []flag {
	return []flag{
		conflictsFlag(&o.Conflicts), number(&o.seconds, "T", "give up a proof after so many seconds").called("SECONDS"),
		zeroInitFlag(&o.ZeroInit), assumeFlag(&o.assume),
	}
}

func (o *triggerOptions) registersArgument() flag {
	return arguments(&o.registers, "REGISTER", "a register, a bus, a module, or a pattern with * and ?").optional()
}

// resolve reads the assumption, and finds the registers that the user named, if any.
func (o *triggerOptions) resolve(ctx context.Context, sh *Shell, command string) (err error) {
	names := sh.design.Circuit().Ports().LatchNames()
	if len(names) == 0 {
		return fmt.Errorf("%s: the circuit has no registers, and so no clock to stop", command)
	}
	named := map[string]bool{}
	for _, pattern := range o.registers {
		patterns, found := []*regexp.Regexp{signalPattern(pattern), signalPattern(pattern + ".*"), signalPattern(pattern + "/*")}, false
		for _, name := range names {
			if slices.ContainsFunc(patterns, func(p *regexp.Regexp) bool { return p.MatchString(name) }) {
				named[name], found = true, true
			}
		}
		if !found {
			return fmt.Errorf("%s: no register is called %q; %s", command, pattern, phrase.DidYouMean(pattern, names, "print_io lists them"))
		}
	}
	if len(named) > 0 {
		o.Registers = slices.DeleteFunc(names, func(name string) bool { return !named[name] })
	}
	o.Assume, err = sh.loadAssumption(ctx, o.assume)
	return err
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

var triggerVerdicts = wording{verify.Undecided: "TIMEOUT", verify.Proved: "VALID", verify.Refuted: "INVALID"}

var checkTriggerCmd = command[triggerOptions]{
	name:    "check_trigger",
	summary: "prove that registers are idle from one event until another",
	details: `An EVENT is a value, such as rx=0, or a change, such as state:3->0, of an input, a register
or an output; several may be joined by |. The claim is that from -offset cycles after
the stop until the start, no clock edge changes the registers. A monitor of that claim
is checked in all runs from reset, and the answer is VALID, INVALID or TIMEOUT.
If an INVALID run cannot happen in your system, rule it out with -assume.`,
	example:  "gen counter 4; check_trigger -start en=1 -stop en:1->0 r*",
	needs:    aNetwork,
	defaults: defaultTrigger,
	flags: func(o *triggerOptions) []flag {
		return slices.Concat(o.eventFlags(), o.proofFlags(), []flag{
			text(&o.vcdOut, "vcd", "write the counter-example here, as a waveform").file(), jsonFlag(&o.json), o.registersArgument(),
		})
	},
	run: func(ctx context.Context, sh *Shell, o triggerOptions) error {
		if err := o.resolve(ctx, sh, "check_trigger"); err != nil {
			return err
		}
		net := convert.ToAIG(sh.design.Circuit())
		_, result, err := o.apply(ctx, net, o.Trigger)
		if err != nil {
			return explainProof("check_trigger", err)
		}
		if err := sh.saveCounterexample(o.vcdOut, result.Counterexample, net); err != nil {
			return err
		}
		if o.json {
			return sh.printJSON(triggerVerdicts.sequential(result))
		}
		sh.printNotes(result.Notes)
		sh.printf("%s: %s.\n", triggerVerdicts[result.Verdict], describeCheck(o.Trigger, result))
		if result.Counterexample != nil {
			sh.printCounterexample(result.Counterexample, o.vcdOut)
		}
		return nil
	},
}

func describeCheck(t trigger.Trigger, result verify.SequentialResult) string {
	switch result.Verdict {
	case verify.Proved:
		return fmt.Sprintf("%s cannot change from %s after %s until %s", phrase.Counted(len(t.Registers), "register"), phrase.Counted(t.Offset, "cycle"), t.Stop, t.Start)
	case verify.Refuted:
		return fmt.Sprintf("a register changes at the end of frame %d, while the trigger calls it idle", lastFrame(result.Counterexample))
	}
	return fmt.Sprintf("it holds for %s, and nothing is known beyond; raise -C or -T", phrase.Counted(result.Depth, "frame"))
}
