package verify

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/aigedit/recode"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// Limits on the latches with no partner, in each circuit, for them to be taken as a state machine.
const mostMachineLatches, mostMachineStates = 64, 512

// recoded tries to prove circuits whose latches with no partner hold one machine in two codes. It runs
// the two machines side by side, and if their states pair off, gives both a third code. The latches then
// all have partners. Each circuit keeps its behaviour in that, so the pairing need not be trusted.
func (p *pairing) recoded(ctx context.Context, r registers, opt Options) (SequentialResult, bool) {
	machines, ok := p.machines(ctx, r)
	if !ok {
		return SequentialResult{}, false
	}
	states := len(machines[0].States)
	width := bits.Len(uint(max(states-1, 1)))
	codes := lists.Map(lists.UpTo(1<<width), func(code int) string { return fmt.Sprintf("%0*b", width, code) })
	names := lists.Map(ports.Numbered("code ", width), ident.PoolOf(p.sides[0].SourceNames(), p.sides[1].SourceNames()).Fresh)
	var sides [2]*side
	for k, s := range p.sides {
		sides[k] = s.with(recode.Apply(ctx, s.Network, machines[k], recode.Coding{Codes: codes[:states], Spare: codes[states:], Names: names, Ungated: true}))
		sides[k].live = nil
	}
	q, err := pairPorts(sides, p.byOrder)
	if err != nil {
		return SequentialResult{}, false
	}
	q.notes = append(slices.Clip(p.notes), fmt.Sprintf("the latches with no partner hold the same states (%d) in two codes", states))
	found := q.compareRegisters(ctx, opt.conflicts()/partForRegisters)
	if found.Verdict == Proved {
		return SequentialResult{Verdict: Proved, Notes: found.Notes}, true
	}
	return q.proves(ctx, q.withInstances(q.registersByName()), opt)
}

// machines returns the latches with no partner, and their states in an order in which they go together.
func (p *pairing) machines(ctx context.Context, r registers) (machines [2]recode.Machine, ok bool) {
	b := aig.NewBuilder(p.sides[0].NumSources()+p.sides[1].NumSources(), 0)
	sources := [2][]aig.Lit{b.Sources()[:p.sides[0].NumSources()], b.Sources()[p.sides[0].NumSources():]}
	for j, i := range p.shared {
		if i != unmatched {
			sources[1][j] = sources[0][i]
		}
	}
	for i, j := range r.partner[0] {
		if j != unmatched {
			sources[1][p.sides[1].LatchSource(j)] = sources[0][p.sides[0].LatchSource(i)]
		}
	}
	var start string
	var now, next []aig.Lit
	for k, s := range p.sides {
		latches := p.loose(r, k)
		own, isUniform := recode.Start(s.Network, s.pins, latches, lists.Map(s.Latches, func(l ports.Latch) ports.Init { return l.Init }))
		if !isUniform || len(latches) == 0 || len(latches) > mostMachineLatches || !s.canRecode(latches) {
			return machines, false
		}
		ownNow, ownNext := recode.Transition(b, s.Network, s.pins, latches, b.Import(s.Network, sources[k]))
		machines[k].Latches, start, now, next = latches, start+own, append(now, ownNow...), append(next, ownNext...)
	}
	joint, split := recode.Explore(ctx, b, now, next, start, mostMachineStates), len(machines[0].Latches)
	machines[0].States = lists.Map(joint, func(state string) string { return state[:split] })
	machines[1].States = lists.Map(joint, func(state string) string { return state[split:] })
	return machines, joint != nil && len(ident.Set(machines[0].States)) == len(joint) && len(ident.Set(machines[1].States)) == len(joint)
}

// canRecode reports whether the latches' enables are mere multiplexers, and no clock or reset would see them glitch.
func (s *side) canRecode(latches []int) bool {
	var prompted []aig.Lit
	for _, pins := range s.pins {
		prompted = append(prompted, pins.Clock, pins.Clear, pins.Preset)
	}
	prompt, acts := clocking.PromptEnables(s.Network, s.pins), s.Cone(prompted...)
	return !slices.ContainsFunc(latches, func(i int) bool { return !prompt[i] || acts[s.Source(s.LatchSource(i)).Node()] })
}
