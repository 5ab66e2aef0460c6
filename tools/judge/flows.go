package main

import (
	"math/rand/v2"
	"slices"
	"strings"

	"aigsh/tools/judge/internal/sample"
)

// A flow turns the source into one result.
type flow struct {
	name string
	// steps are lines of commands. The shell measures the circuit after each, which costs more than most passes.
	steps []string
	// changesState says that registers may hold other values after it, so that only dsec applies.
	changesState bool
}

// In these, each {a|b} stands for one of its choices.
var (
	aigPasses = []string{
		"strash", "balance -cost {area|power} {-l|}", "rewrite -cost {area|power} {-z|}", "refactor -cost {area|power} {-z|}",
		"resub -K 6 -N {1|2} -cost {area|power}", "fraig", "{reswitch|cones|cones -unbalanced}",
	}
	logicPasses = []string{
		"sweep", "eliminate -cost {area|power} {0|5}", "simplify", "{full_simplify|mfs} -cost {area|power}", "fx -cost {area|power}",
		"{gkx|gcx}", "{factor|decomp|tech_decomp}", "{collapse|espresso}", "{dch;||} if -K {3|4|6} -cost {delay|area|power}",
	}
	sizers = []string{"buffer {-N 2|}", "upsize", "dnsize -cost {area|power}"}
)

const (
	search   = "{opt-p|opt-t|opt-a} -effort {0|0|0|0|0|0|0|0.1} -walkers 1"
	mapper   = "{dch;|} {map -cost power|map -cost delay|map -cost area|map -ties|aig2net|nnig}"
	idler    = "{isolate|predecode|datapath|share_adders|opt-a -K 4 -effort 0|strash}"
	restater = "{recode|precompute|dretime|retime -cost area|retime -cost power|||}"
	merger   = "{scorr|scorr -l|scorr -F 2|strash}"
	gater    = "clock_gate {||||-keep_states|-no_compare|-min 3|" + triggers + "}"
	triggers = "-triggers -reset init=1 -idle 8 -C 20000"
	viaBLIF  = "write between.blif; read between.blif"
	viaFile  = "write between.v; read between.v"
	setUp    = "read source.v; sim -n 0 -f workload.vec -activity"
)

type chooser struct{ *rand.Rand }

// flowsOf returns the flows of a seed.
func flowsOf(seed uint64) []flow {
	c := chooser{rand.New(rand.NewPCG(seed, 4))}
	anyFile := "{" + viaFile + "|" + viaBLIF + "}"
	return []flow{
		{name: "logic", steps: c.choose(idler + "; " + c.shuffled(aigPasses) + "; " + search + "; " + c.shuffled(logicPasses))},
		{name: "cells", steps: c.choose(mapper+"; "+c.shuffled(sizers), "{"+viaFile+"|"+viaBLIF+"||}")},
		{name: "in_place", steps: c.choose(search, anyFile)},
		{name: "gated", changesState: true, steps: c.choose(merger, restater, gater, "{"+viaFile+"||}", "{lowpower -effort 0|lowpower -effort 0|map|}")},
	}
}

// fitted returns the step, or the nearest one that the circuit allows.
func fitted(step string, c *sample.Circuit) string {
	oneBitBus := func(p sample.Port) bool { return p.Range != "" && len(p.Bits) == 1 }
	switch {
	case step == setUp && c.Constraints != "":
		return step + "; read_sdc -replace source.sdc"
	case strings.Contains(step, triggers) && !c.HasPort("init"): // nothing could wake a trigger's monitor
		return "clock_gate"
	case step == viaBLIF && slices.ContainsFunc(c.Ports, oneBitBus): // BLIF cannot tell that from a bit with brackets in its name
		return viaFile
	}
	return step
}

func (c chooser) shuffled(passes []string) string {
	passes = slices.Clone(passes)
	c.Shuffle(len(passes), func(i, j int) { passes[i], passes[j] = passes[j], passes[i] })
	return strings.Join(passes, "; ")
}

// choose makes every choice in the steps, and drops those that come to nothing.
func (c chooser) choose(steps ...string) (chosen []string) {
	for _, step := range steps {
		for strings.Contains(step, "{") {
			before, rest, _ := strings.Cut(step, "{")
			inside, after, _ := strings.Cut(rest, "}")
			choices := strings.Split(inside, "|")
			step = before + choices[c.IntN(len(choices))] + after
		}
		if step != "" {
			chosen = append(chosen, strings.Join(strings.Fields(step), " "))
		}
	}
	return chosen
}
