package power

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"aigsh/engine/activity"
	"aigsh/engine/ports"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/signals"
)

type setActivityOptions struct {
	pattern, probability, toggles string
	shape, topology               string
	peak                          float64
	markov                        activity.Markov
	seed                          uint64
	clear                         bool
}

var (
	activityShapes   = []activity.Shape{activity.Flat, activity.Decreasing, activity.Random, activity.Uniform}
	markovTopologies = []activity.Topology{activity.Bernoulli, activity.Chains, activity.Cascade, activity.Clusters, activity.Sparse}
)

var setActivityCmd = core.Command[setActivityOptions]{
	Name:    "set_activity",
	Summary: "say how inputs switch: by figures, a profile or a Markov model",
	Details: `NAME is an input, a bus, or a pattern with * and ?. It stands for latches only
if it fits no input. -profile and -markov take all inputs unless NAME is given.
A clock must be named exactly: "set_activity tick 0.5 0.25" beats every 8 cycles.

The profiles give inputs without memory: flat, all at -peak toggles a cycle;
decreasing, halving from bit to bit of each bus; random, anything up to -peak;
uniform, each with any probability from 0 to 1.

In a Markov model an input's next value depends on the present value of:
nothing (bernoulli); itself (independent); itself and the K before it
(cascade); its group of K (clusters); itself and any K others (sparse).`,
	Example:  "gen multiplier 4; set_activity -profile decreasing; set_activity b 0.1 0.05; print_activity",
	Needs:    core.Circuit,
	Defaults: setActivityOptions{peak: 0.48, markov: activity.Markov{K: 2, Alpha: 0.25}, seed: 1},
	Flags: func(o *setActivityOptions) []flag.Flag {
		return []flag.Flag{
			flag.Argument(&o.pattern, "NAME", "the inputs to describe").Optional().Offering(signals.InputNames),
			flag.Argument(&o.probability, "PROBABILITY", "how often they are 1").Optional(),
			flag.Argument(&o.toggles, "TOGGLES", "their changes a cycle; 2p(1-p) if left out").Optional(),
			flag.Choice(&o.shape, "profile", "spread switching in this shape", flag.Spelled(activityShapes)...),
			flag.Number(&o.peak, "peak", "the most toggles a cycle in a profile").Within(0, 1),
			flag.Choice(&o.topology, "markov", "draw a model of this class", flag.Spelled(markovTopologies)...).Called("CLASS"),
			flag.Integer(&o.markov.K, "k", "how many inputs each one watches").Within(1, activity.MaxWatched),
			flag.Number(&o.markov.Alpha, "alpha", "from 0, inputs without chance, to 1, fair coins").Within(0, 1),
			flag.Integer(&o.seed, "seed", "picks the random profile or the model"),
			flag.Boolean(&o.clear, "clear", "first forget all activity"),
		}
	},
	Run: func(_ context.Context, sh *core.Shell, o setActivityOptions) error {
		profile := sh.Design().Activity()
		if o.clear {
			profile = nil
		}
		ways := len(slices.DeleteFunc([]string{o.probability, o.shape, o.topology}, func(s string) bool { return s == "" }))
		if ways == 1 {
			var err error
			profile, err = o.apply(sh.Design().Circuit(), profile)
			if err != nil {
				return fmt.Errorf("set_activity: %w", err)
			}
		} else if ways > 1 || !o.clear || o.pattern != "" {
			return errors.New("set_activity: give a name and a probability, or -profile, or -markov; for example: set_activity en 0.1")
		}
		sh.SetDesign(sh.Design().WithActivity(profile))
		return nil
	},
}

// apply looks into the circuit's clocks only where it must, since a script may have a command for each input.
func (o setActivityOptions) apply(circuit ports.Circuit, profile *activity.Profile) (*activity.Profile, error) {
	b := circuit.Ports()
	names := []string{o.pattern}
	if !slices.Contains(b.Inputs, o.pattern) {
		var err error
		names, err = signals.MatchSources(b, o.pattern, clocksOf(circuit, profile))
		if err != nil {
			return nil, err
		}
	}
	if o.probability == "" {
		return o.model(profile, names), nil
	}
	signal, err := parseSignal(o.probability, o.toggles)
	switch {
	case err != nil:
		return nil, err
	case o.toggles == "" && signal.Toggles > 0 && slices.Contains(b.ClockInputs(), o.pattern):
		signal = activity.Clock() // with no rate given, it goes on beating
	case !switchesTooFast(signal):
	case !clocksOf(circuit, profile)[o.pattern] && !slices.Contains(activity.Clocking(circuit), o.pattern):
		return nil, fmt.Errorf("an input that is 1 with probability %g cannot toggle %g times a cycle; give at most %.4g",
			signal.Probability, signal.Toggles, signal.Feasible().Toggles)
	case signal.Toggles > activity.Clock().Toggles:
		return nil, errors.New("a cycle is that of the fastest clock, which toggles twice in it; raise `set frequency`, and slow the other clocks instead")
	}
	described := make(map[string]activity.Signal, len(names))
	for _, name := range names {
		described[name] = signal
	}
	return profile.With(described), nil
}

// model describes the inputs by a Markov model or a profile.
func (o setActivityOptions) model(profile *activity.Profile, names []string) *activity.Profile {
	if o.topology != "" {
		const work, leastCycles, mostCycles = 1 << 24, 256, 1 << 16
		o.markov.Topology = markovTopologies[slices.Index(flag.Spelled(markovTopologies), o.topology)]
		return profile.WithTrace(o.markov.Trace(names, min(max(work/len(names), leastCycles), mostCycles), o.seed))
	}
	described := make(map[string]activity.Signal, len(names))
	shape := activityShapes[slices.Index(flag.Spelled(activityShapes), o.shape)]
	for i, group := range signals.GroupByBus(names) {
		for bit, signal := range shape.Signals(len(group), o.peak, o.seed<<32+uint64(i)) {
			described[group[bit]] = signal
		}
	}
	return profile.With(described)
}

func parseSignal(probability, toggles string) (activity.Signal, error) {
	p, err := strconv.ParseFloat(probability, 64)
	if err != nil {
		return activity.Signal{}, fmt.Errorf("%q is not a probability; give a number from 0 to 1", probability)
	}
	signal := activity.Memoryless(p)
	if toggles != "" {
		if signal.Toggles, err = strconv.ParseFloat(toggles, 64); err != nil {
			return signal, fmt.Errorf("%q is not a toggle rate; give the changes a cycle", toggles)
		}
	}
	return signal, signal.Check()
}

// clocksOf returns the sources of a circuit that are clocks.
func clocksOf(circuit ports.Circuit, profile *activity.Profile) map[string]bool {
	clocks := map[string]bool{}
	for i, origin := range profile.Origins(circuit) {
		if origin == activity.Beating {
			clocks[circuit.Ports().SourceName(i)] = true
		}
	}
	return clocks
}
