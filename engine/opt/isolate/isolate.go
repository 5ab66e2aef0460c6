// Package isolate holds the inputs of logic still in the cycles in which nothing looks at its result.
//
// This is operand isolation (Münch, Wurth, Mehra, Sproch and Wehn, DATE 2000), with guards
// taken from the signals that the circuit has, as in guarded evaluation (Tiwari, Malik and
// Ashar, IEEE TCAD 1998). It works on gates, and needs no operator to have been written.
// The inputs are masked by ANDs and ORs rather than held in latches, so the circuit gains
// no state. See docs/datapaths.md.
package isolate

import (
	"cmp"
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/opt/internal/trial"
	"aigsh/engine/progress"
	"aigsh/internal/lists"
)

// Options is the library, the conditions, the stimulus and the XPromise under which Run works.
type Options = trial.Options

// Report lists the regions that were isolated: the inputs that were masked, and the gates behind them.
type Report = trial.Report

// A probe must stand for this share of the power, spent in cycles in which it is not looked at.
const leastWaste = 0.002

// Run returns net with masks wherever they save power and are in time. Every output and next state
// keeps its function, though the data of a register may differ while its clock gate is closed.
// If ctx ends first, it has the masks found so far.
func Run(ctx context.Context, net *aig.Network, opt Options) (*aig.Network, Report, error) {
	return trial.Run(ctx, net, opt, func(b *trial.Bench) {
		s := &search{Bench: b, states: newStates(b), probed: map[block.Block]bool{}, tried: map[aig.Lit]bool{}}
		for s.probes < s.mostProbes() && s.isolateOne() {
		}
	})
}

type search struct {
	*trial.Bench
	states *states
	probes int
	probed map[block.Block]bool // the cares that have been looked into
	tried  map[aig.Lit]bool     // guards
}

// mostProbes is the fewer the larger a gain must be, since large ones are found first.
func (s *search) mostProbes() int {
	const most, least, forAll = 48, 3, 0.6
	return max(least, int(min(most, forAll/s.LeastShare)))
}

// isolateOne looks into the most wasteful logic first, until it has made a change.
func (s *search) isolateOne() bool {
	c := newCares(s.Bench, s.states)
	for _, probe := range s.wasteful(c) {
		if s.probes == s.mostProbes() || s.Ctx.Err() != nil {
			break
		}
		progress.Report(s.Ctx, progress.Update{Task: "isolating", Done: float64(s.probes) / float64(s.mostProbes())})
		s.probes++
		s.probed[c.sampled(c.care[probe])] = true
		if s.isolateUnder(c, c.guardsOf(probe)) {
			return true
		}
	}
	return false
}

// isolateUnder tries the regions that the rows suggest for some guards, and proves them from the best on.
func (s *search) isolateUnder(c *cares, guards []guard) bool {
	type candidate struct {
		*region
		version *trial.Version
	}
	var candidates []candidate
	for _, g := range guards {
		if s.tried[g.lit] {
			continue
		}
		s.tried[g.lit] = true
		for _, r := range c.regionsUnder(g) {
			if v := s.Try(r.edit, nil); v != nil {
				candidates = append(candidates, candidate{r, v})
			}
		}
	}
	slices.SortStableFunc(candidates, func(x, y candidate) int { return cmp.Compare(x.version.PowerUW, y.version.PowerUW) })
	return slices.ContainsFunc(candidates, func(x candidate) bool { return s.settle(c, x.region, x.version) })
}

// settle adopts as much of a region as is proved idle, if that still pays and loses no X.
func (s *search) settle(c *cares, chosen *region, best *trial.Version) bool {
	if chosen.confineTo(c.idleUnder(chosen.guard, c.isProvedHidden)) {
		if !chosen.chooseMasks() {
			return false
		}
		best = s.Try(chosen.edit, nil)
	}
	if best == nil || s.adopt(best, chosen) {
		return best != nil
	}
	// It lost an X, which a 0 would have hidden, and a 1 may not.
	chosen.restsLow = true
	return chosen.chooseMasks() && s.adopt(s.Try(chosen.edit, nil), chosen)
}

func (s *search) adopt(v *trial.Version, r *region) bool {
	return s.Adopt(v, trial.Change{Kind: "region", Inputs: len(r.masks), Outputs: r.size()})
}

// wasteful sorts the gates into classes that are looked at in the same sampled cycles, and
// returns the busiest gate of each. Those that burn the most in the other cycles come first.
func (s *search) wasteful(c *cares) (probes []aig.ID) {
	classes, waste := map[block.Block]int{}, []float64(nil)
	for _, id := range s.Ands {
		care := c.sampled(c.care[id])
		if s.probed[care] {
			continue
		}
		class, known := classes[care]
		if !known {
			class, classes[care] = len(probes), len(probes)
			probes, waste = append(probes, id), append(waste, 0)
		}
		waste[class] += float64(s.NodeUW(id) * (1 - float64(float64(care.Ones())/block.Bits)))
		if s.NodeUW(id) > s.NodeUW(probes[class]) {
			probes[class] = id
		}
	}
	if lists.Sum(waste, func(uw float64) float64 { return uw }) < s.LeastShare*s.PowerUW {
		return nil
	}
	wasteOf := make(map[aig.ID]float64, len(probes))
	for class, id := range probes {
		wasteOf[id] = waste[class]
	}
	probes = slices.DeleteFunc(probes, func(id aig.ID) bool { return wasteOf[id] <= leastWaste*s.PowerUW })
	slices.SortStableFunc(probes, func(a, b aig.ID) int { return cmp.Compare(wasteOf[b], wasteOf[a]) })
	return probes
}
