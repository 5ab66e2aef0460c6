package gating

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// A stage is registers whose data is logic of other registers, and of the reset. They can change
// only if one of those was clocked in the cycle before, which one more register remembers.
type stage struct {
	members []*register
	feeders []int  // latches
	force   string // the control that clears or presets any of either
	passes  cycles // a cycle early
}

// findStages takes registers out of the trees wherever the gate of a stage pays. That may feed a further stage.
func (c *circuit) findStages(plans []*planner) (stages []*stage) {
	for found := -1; found < len(stages) && c.ctx.Err() == nil; {
		found = len(stages)
		for _, p := range plans {
			for _, s := range p.possibleStages() {
				if p.yieldsTo(s) {
					stages = append(stages, s)
				}
			}
		}
	}
	return stages
}

// possibleStages puts together the registers whose feeders are clocked in the same cycles.
func (p *planner) possibleStages() (stages []*stage) {
	for _, r := range p.registers {
		s := p.stageFor(r)
		if s == nil {
			continue
		}
		if at := slices.IndexFunc(stages, func(other *stage) bool { return other.passes == s.passes && other.force == s.force }); at >= 0 {
			stages[at].members, stages[at].feeders = append(stages[at].members, r), append(stages[at].feeders, s.feeders...)
		} else {
			stages = append(stages, s)
		}
	}
	return stages
}

// stageFor returns a stage of one register, or nil.
func (p *planner) stageFor(r *register) *stage {
	if r.stage != nil || !p.isOnClock(r.data, r) {
		return nil
	}
	s, own := &stage{members: []*register{r}}, p.net.Latches[r.latch]
	forces, cone := []string{own.Clear, own.Preset}, p.nearest(largestCone, r.data)
	for _, id := range cone {
		latch, isLatch := clocking.LatchOf(p.net, id)
		if p.IsAnd(id) || slices.ContainsFunc(p.start.Reset, func(l aig.Lit) bool { return l.Node() == id }) {
			continue
		}
		if !isLatch || latch == r.latch || p.all[latch].gate == nil || clocking.EdgeOf(p.net.Latches[latch]) != clocking.EdgeOf(own) {
			return nil
		}
		s.feeders, forces = append(s.feeders, latch), append(forces, p.net.Latches[latch].Clear, p.net.Latches[latch].Preset)
		for i, word := range p.all[latch].passes() {
			s.passes[i] |= word
		}
	}
	s.force = slices.Max(forces)
	resetsFit := !slices.ContainsFunc(p.start.Reset, func(l aig.Lit) bool { return !p.suits(l, r) })
	if len(cone) == largestCone || !resetsFit || slices.ContainsFunc(forces, func(force string) bool { return force != "" && force != s.force }) {
		return nil
	}
	return s
}

// passes returns the cycles in which a register is clocked, as near as the samples say.
func (r *register) passes() *cycles {
	if r.stage != nil {
		return &r.stage.passes
	}
	return &r.gate.passes
}

// yieldsTo gives a stage its registers, if that costs less than the tree does with them.
func (p *planner) yieldsTo(s *stage) bool {
	if len(s.members) < p.fewest {
		return false
	}
	before, kept, open := p.cost(), len(p.journal), s.passes.share()
	for _, r := range s.members {
		p.place(r, p.root, offer{})
	}
	stopped := float64(float64(len(s.members)) * p.prices.register)
	added := p.prices.gateWith(len(s.members), 1, open) + p.prices.memory(open)
	if p.cost()-stopped+added >= before || slices.ContainsFunc(p.gates, func(g *gate) bool { return g.flawed }) {
		p.undo(kept)
		p.cost()
		return false
	}
	for _, r := range s.members {
		r.stage = s
	}
	return true
}

// withStages gives the stages their gates, in a network that has those of the trees.
func (c *circuit) withStages(net *aig.Network, stages []*stage) *aig.Network {
	name := clocking.Namer(&net.Boundary)
	memories := lists.Map(stages, func(s *stage) ports.Latch {
		like := net.Latches[s.members[0].latch]
		return ports.Latch{Name: name("was_clocked"), Init: ports.One, Trigger: like.Trigger, Clock: like.Clock, Preset: s.force}
	})
	b := clocking.Relatch(net, slices.Repeat([]bool{true}, len(net.Latches)), memories)
	b.Image = b.Import(net, b.Image[1:net.FirstAnd()])
	boundary, sinks := b.Boundary.Clone(), b.Sinks(make([]aig.Lit, len(stages)))
	reset := b.OrAll(aig.MapAll(c.start.Reset, b.Image))
	for i, s := range stages {
		enable := b.OrAll([]aig.Lit{b.Added[i], reset, c.test.Map(b.Image)})
		sinks = clocking.Gate(&boundary, sinks, lists.Map(s.members, func(r *register) int { return r.latch }), name("clock_enable"), enable)
	}
	controls := clocking.Controls(&boundary, sinks)
	for i, s := range stages {
		enables := lists.Map(s.feeders, func(latch int) aig.Lit { return controls.Enable(boundary.Latches[latch]) })
		slices.Sort(enables)
		sinks[boundary.LatchSink(len(net.Latches)+i)] = b.Or(b.OrAll(slices.Compact(enables)), reset)
	}
	return b.Finish(boundary, sinks)
}
