package verify

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"aigsh/engine/aig"
	"aigsh/engine/internal/aigedit/recode"
	"aigsh/engine/internal/anneal/embedding"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// Limits on a state machine among the latches with no partner, in each circuit.
const mostMachineLatches, mostMachineStates = 64, 512

// A recoding is a machine as each of the two circuits has it. Its states go together in their order.
type recoding [2]recode.Machine

// recoded tries to prove circuits whose latches with no partner hold machines in two codes. It runs
// the two versions side by side, and if their states pair off, gives both a third code. The latches then
// all have partners. Each circuit keeps its behaviour in that, so the pairing need not be trusted.
func (p *pairing) recoded(ctx context.Context, r registers, opt Options) (SequentialResult, bool) {
	loose := [2][]int{p.loose(r, 0), p.loose(r, 1)}
	machines, whole := p.byName(loose), []recoding{{{Latches: loose[0]}, {Latches: loose[1]}}}
	if len(machines) == 0 || !p.explore(ctx, r, machines) {
		wasWhole := len(machines) == 1 && len(machines[0][0].Latches)+len(machines[0][1].Latches) == len(loose[0])+len(loose[1])
		if machines = whole; wasWhole || !p.explore(ctx, r, machines) {
			return SequentialResult{}, false
		}
	}
	sides, pool := p.sides, ident.PoolOf(p.sides[0].SourceNames(), p.sides[1].SourceNames())
	for _, machine := range machines {
		states := len(machine[0].States)
		width := max(embedding.Width(states), 1)
		codes, names := embedding.Spell(lists.UpTo(1<<width), width), lists.Map(ports.Numbered("code ", width), pool.Fresh)
		for k, s := range sides {
			m, present := machine[k], s.LatchNames()
			m.Latches = lists.Map(m.Latches, func(i int) int { return slices.Index(present, p.sides[k].Latches[i].Name) })
			sides[k] = s.with(recode.Apply(ctx, s.Network, m, recode.Coding{Codes: codes[:states], Spare: codes[states:], Names: names, Ungated: true}))
			sides[k].live = nil
		}
	}
	q, err := pairPorts(sides, p.byOrder)
	if err != nil {
		return SequentialResult{}, false
	}
	counts := lists.Map(machines, func(m recoding) string { return strconv.Itoa(len(m[0].States)) })
	q.notes = append(slices.Clip(p.notes), fmt.Sprintf("the latches with no partner hold the same states (%s) in two codes", strings.Join(counts, ", ")))
	found := q.compareRegisters(ctx, opt.conflicts()/partForRegisters)
	if found.Verdict == Proved {
		return SequentialResult{Verdict: Proved, Notes: found.Notes}, true
	}
	return q.proves(ctx, q.withInstances(q.registersByName()), opt)
}

// looksRecoded reports whether the names of the latches with no partner say that recoded is the likeliest proof.
func (p *pairing) looksRecoded(r registers) bool {
	hasCode := func(k int) bool {
		return slices.ContainsFunc(p.loose(r, k), func(i int) bool { return strings.Contains(p.sides[k].Latches[i].Name, recode.Suffix) })
	}
	return hasCode(0) || hasCode(1)
}

// byName guesses at machines: a bus and one that is named after it, and then all the rest, if both circuits have any.
func (p *pairing) byName(loose [2][]int) (machines []recoding) {
	var stems []string
	buses := map[string]*recoding{}
	var rest recoding
	for k, s := range p.sides {
		for _, i := range loose[k] {
			name, m := s.Latches[i].Name, &rest
			if bus := ident.Base(name); bus != name {
				stem, _, _ := strings.Cut(bus, recode.Suffix)
				if buses[stem] == nil {
					stems, buses[stem] = append(stems, stem), &recoding{}
				}
				m = buses[stem]
			}
			m[k].Latches = append(m[k].Latches, i)
		}
	}
	for _, stem := range stems {
		if m := *buses[stem]; len(m[0].Latches) > 0 && len(m[1].Latches) > 0 {
			machines = append(machines, m)
		} else {
			rest[0].Latches, rest[1].Latches = append(rest[0].Latches, m[0].Latches...), append(rest[1].Latches, m[1].Latches...)
		}
	}
	if len(rest[0].Latches) > 0 && len(rest[1].Latches) > 0 {
		machines = append(machines, rest)
	}
	return machines
}

// explore fills in the states of the machines, and reports whether they pair off.
func (p *pairing) explore(ctx context.Context, r registers, machines []recoding) bool {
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
	joint := make([]recode.Register, len(machines))
	for k, s := range p.sides {
		image, starts := b.Import(s.Network, sources[k]), lists.Map(s.Latches, func(l ports.Latch) ports.Init { return l.Init })
		for n, m := range machines {
			latches := m[k].Latches
			start, isUniform := recode.Start(s.Network, s.pins, latches, starts)
			if !isUniform || len(latches) == 0 || len(latches) > mostMachineLatches || !s.canRecode(latches) {
				return false
			}
			now, next := recode.Transition(b, s.Network, s.pins, latches, image)
			joint[n] = recode.Register{Now: append(joint[n].Now, now...), Next: append(joint[n].Next, next...), Start: joint[n].Start + start}
		}
	}
	found := recode.Explore(ctx, b, joint, mostMachineStates)
	for n, states := range found {
		m := &machines[n]
		m[0].States = lists.Map(states, func(state string) string { return state[:len(m[0].Latches)] })
		m[1].States = lists.Map(states, func(state string) string { return state[len(m[0].Latches):] })
		if len(ident.Set(m[0].States)) < len(states) || len(ident.Set(m[1].States)) < len(states) {
			return false
		}
	}
	return found != nil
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
