package shell

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"aigsh/engine/activity"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/shell/internal/phrase"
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
	activityShapes   = []activity.Shape{activity.Flat, activity.Decreasing, activity.Random}
	markovTopologies = []activity.Topology{activity.Bernoulli, activity.Chains, activity.Cascade, activity.Clusters, activity.Sparse}
)

var setActivityCmd = command[setActivityOptions]{
	name:    "set_activity",
	summary: "say how inputs switch: by figures, a profile or a Markov model",
	details: `NAME is an input, a bus, or a pattern with * and ?. It stands for latches only
if it fits no input. -profile and -markov take all inputs unless NAME is given.

The profiles give inputs without memory: flat, all at -peak toggles a cycle;
decreasing, halving from bit to bit of each bus; random, anything up to -peak.

In a Markov model an input's next value depends on the present value of:
nothing (bernoulli); itself (independent); itself and the K before it
(cascade); its group of K (clusters); itself and any K others (sparse).`,
	example:  "gen multiplier 4; set_activity -profile decreasing; set_activity b 0.1 0.05; print_activity",
	needs:    aNetwork,
	defaults: setActivityOptions{peak: 0.48, markov: activity.Markov{K: 2, Alpha: 0.25}, seed: 1},
	flags: func(o *setActivityOptions) []flag {
		return []flag{
			argument(&o.pattern, "NAME", "the inputs to describe").optional().offering(inputNames),
			argument(&o.probability, "PROBABILITY", "how often they are 1").optional(),
			argument(&o.toggles, "TOGGLES", "their changes a cycle; 2p(1-p) if left out").optional(),
			choice(&o.shape, "profile", "spread switching in this shape", spelled(activityShapes)...),
			number(&o.peak, "peak", "the most toggles a cycle in a profile").within(0, 1),
			choice(&o.topology, "markov", "draw a model of this class", spelled(markovTopologies)...).called("CLASS"),
			integer(&o.markov.K, "k", "how many inputs each one watches").within(1, activity.MaxWatched),
			number(&o.markov.Alpha, "alpha", "from 0, inputs without chance, to 1, fair coins").within(0, 1),
			integer(&o.seed, "seed", "picks the random profile or the model"),
			boolean(&o.clear, "clear", "first forget all activity"),
		}
	},
	run: func(_ context.Context, sh *Shell, o setActivityOptions) error {
		profile := sh.design.Activity()
		if o.clear {
			profile = nil
		}
		ways := len(slices.DeleteFunc([]string{o.probability, o.shape, o.topology}, func(s string) bool { return s == "" }))
		if ways == 1 {
			names, err := matchSources(sh.design.Circuit().Ports(), o.pattern)
			if err == nil {
				profile, err = o.describe(profile, names)
			}
			if err != nil {
				return fmt.Errorf("set_activity: %w", err)
			}
		} else if ways > 1 || !o.clear || o.pattern != "" {
			return errors.New("set_activity: give a name and a probability, or -profile, or -markov; for example: set_activity en 0.1")
		}
		sh.design = sh.design.WithActivity(profile)
		return nil
	},
}

func (o setActivityOptions) describe(profile *activity.Profile, names []string) (*activity.Profile, error) {
	if o.topology != "" {
		const work, leastCycles, mostCycles = 1 << 24, 256, 1 << 16
		o.markov.Topology = markovTopologies[slices.Index(spelled(markovTopologies), o.topology)]
		return profile.WithTrace(o.markov.Trace(names, min(max(work/len(names), leastCycles), mostCycles), o.seed)), nil
	}
	signals := make(map[string]activity.Signal, len(names))
	if o.shape != "" {
		shape := activityShapes[slices.Index(spelled(activityShapes), o.shape)]
		for i, group := range groupByBus(names) {
			for bit, signal := range shape.Signals(len(group), o.peak, o.seed<<32+uint64(i)) {
				signals[group[bit]] = signal
			}
		}
		return profile.With(signals), nil
	}
	signal, err := parseSignal(o.probability, o.toggles)
	for _, name := range names {
		signals[name] = signal
	}
	return profile.With(signals), err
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
	if err = signal.Check(); err == nil && switchesTooFast(signal) {
		err = fmt.Errorf("an input that is 1 with probability %g cannot toggle %g times a cycle; give at most %.4g", p, signal.Toggles, signal.Feasible().Toggles)
	}
	return signal, err
}

func spelled[T fmt.Stringer](values []T) []string {
	words := make([]string, len(values))
	for i, value := range values {
		words[i] = value.String()
	}
	return words
}

func inputNames(sh *Shell) []string {
	if circuit := sh.design.Circuit(); circuit != nil {
		return circuit.Ports().Inputs
	}
	return nil
}

// signalPattern matches a name or the bits of a bus. Brackets are plain text.
func signalPattern(pattern string) *regexp.Regexp {
	wild := strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(strings.ToValidUTF8(pattern, "?")))
	return regexp.MustCompile(`^(?s:` + wild + `)(\[-?\d+\])?$`)
}

// matchSources returns the inputs that a pattern names, clocks aside, or else the other sources.
func matchSources(b *ports.Boundary, pattern string) ([]string, error) {
	if pattern == "" {
		pattern = "*"
	}
	fits, clocks := signalPattern(pattern), b.ClockInputs()
	for _, names := range [][]string{b.Inputs, b.LatchNames(), b.BoxOutputs} {
		if slices.Contains(names, pattern) {
			return []string{pattern}, nil
		}
		names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !fits.MatchString(name) || slices.Contains(clocks, name) })
		if len(names) > 0 {
			return names, nil
		}
	}
	return nil, fmt.Errorf("no input or latch is called %q; %s", pattern, phrase.DidYouMean(pattern, b.Inputs, "print_activity lists them"))
}

// groupByBus returns the bits of each bus from the lowest up. All other names form one group.
func groupByBus(names []string) (groups [][]string) {
	scalars := -1
	for _, word := range ident.Words(names, 0) {
		var bits []string
		for _, bit := range word.Bits {
			bits = append(bits, names[bit])
		}
		switch isScalar := bits[0] == word.Name; {
		case isScalar && scalars >= 0:
			groups[scalars] = append(groups[scalars], word.Name)
		case isScalar:
			scalars, groups = len(groups), append(groups, bits)
		default:
			groups = append(groups, bits)
		}
	}
	return groups
}

type printActivityOptions struct {
	pattern string
	json    bool
}

type sourceActivity struct {
	Name        string  `json:"name"`
	Probability float64 `json:"probability"`
	Toggles     float64 `json:"toggles"`
	Origin      string  `json:"origin"`
}

var printActivityCmd = command[printActivityOptions]{
	name:    "print_activity",
	summary: "print how each input and latch switches",
	details: `A figure is given (by a file or set_activity), the default of a fair coin, or,
for a latch, simulated from reset.`,
	example:  "gen counter 4; set_activity en 0.2; print_activity",
	needs:    aNetwork,
	defaults: printActivityOptions{pattern: "*"},
	flags: func(o *printActivityOptions) []flag {
		return []flag{argument(&o.pattern, "NAME", "a name, a bus or a pattern").optional().offering(inputNames), jsonFlag(&o.json)}
	},
	run: func(_ context.Context, sh *Shell, o printActivityOptions) error {
		b, fits := sh.design.Circuit().Ports(), signalPattern(o.pattern)
		sources, clocks := []sourceActivity{}, b.ClockInputs()
		var rows [][]string
		for i, signal := range sh.design.Stimulus().Signals() {
			name, origin := b.SourceName(i), "default"
			if _, given := sh.design.Activity().Lookup(name); slices.Contains(clocks, name) {
				origin, signal = "clock", activity.Clock()
			} else if given {
				origin = "given"
			} else if i >= b.LatchSource(0) && i < b.LatchSource(len(b.Latches)) {
				origin = "simulated"
			}
			if fits.MatchString(name) {
				sources = append(sources, sourceActivity{name, signal.Probability, signal.Toggles, origin})
				rows = append(rows, []string{name, phrase.Rate(signal.Probability), phrase.Rate(signal.Toggles), origin})
			}
		}
		if o.json {
			return sh.printJSON(struct {
				Signals []sourceActivity `json:"signals"`
			}{sources})
		}
		sh.printTable([]string{"signal", "probability", "toggles", "origin"}, rows)
		return nil
	},
}
