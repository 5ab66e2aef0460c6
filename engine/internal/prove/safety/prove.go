package safety

import (
	"slices"

	"aigsh/engine/aig"
)

const (
	simulatedCycles = 2048
	simulatedNodes  = 1 << 25 // bounds the cycles of a large model
	maxInduction    = 4       // cycles assumed
	// A quick look for a short trace or an easy invariant precedes each deeper induction.
	quickFrames, quickConflicts = 32, 5000
)

// Prove uses each method in turn, the cheapest first. Each reduction leaves less
// for the next, and PDR has the last word. twins may be nil.
func Prove(model *aig.Network, twins *Twins, frames int, budget *Budget) Outcome {
	trimmed := Trim(model)
	found := Simulate(trimmed, min(simulatedCycles, simulatedNodes/trimmed.Len()))
	if found.Decided() {
		// A random trace wanders; a shortest one is easier to understand.
		if shortest := BMC(trimmed, len(found.Trace), budget.Part(quickConflicts)); shortest.Decided() {
			return shortest
		}
		return found
	}
	reductions := []Correspondence{{LatchesOnly: true, Depth: 1}}
	for depth := 1; depth <= maxInduction; depth *= 2 {
		reductions = append(reductions, Correspondence{Depth: depth})
	}
	var tried *aig.Network
	depth := 0
	for _, how := range reductions {
		if silent(model) {
			break
		}
		if model != tried && twins.proves(model, budget.Part(budget.left/2)) {
			return Outcome{Proved: true}
		}
		tried = model
		if how.Depth > 1 {
			quick := lookQuickly(Trim(model), frames, budget)
			depth = max(depth, quick.Depth)
			if quick.Decided() {
				return quick
			}
		}
		model = Reduce(model, how, budget.Part(budget.left/3))
	}
	if silent(model) {
		return Outcome{Proved: true}
	}
	outcome := PDR(Trim(model), frames, budget)
	outcome.Depth = max(outcome.Depth, depth)
	return outcome
}

func lookQuickly(model *aig.Network, frames int, budget *Budget) Outcome {
	bounded := BMC(model, min(frames, quickFrames), budget.Part(quickConflicts))
	if bounded.Decided() {
		return bounded
	}
	outcome := PDR(model, frames, budget.Part(quickConflicts))
	outcome.Depth = max(outcome.Depth, bounded.Depth)
	return outcome
}

// silent reports whether all outputs are plainly 0.
func silent(model *aig.Network) bool {
	return !slices.ContainsFunc(outputs(model), func(l aig.Lit) bool { return l != aig.False })
}
