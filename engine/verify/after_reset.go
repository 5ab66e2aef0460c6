package verify

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"aigsh/engine/aig"
	"aigsh/engine/internal/prove/safety"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// afterReset tries to prove circuits whose registers were moved or coded anew. Such registers
// have no partner to power up with, so it starts from the state that the circuits' own resets leave.
// It gives a proof or nothing: another start might be the better one, so a difference shows nothing.
func (p *pairing) afterReset(ctx context.Context, opt Options) (SequentialResult, bool) {
	r := p.withInstances(p.registersByName())
	if len(opt.Reset) > 0 || p.sides[0].dontCare != nil || p.sides[1].dontCare != nil {
		return SequentialResult{}, false
	}
	if p.startsKnown(r) {
		return p.recoded(ctx, r, opt)
	}
	q, held, values := p.fromReset(ctx, r, "some latches have no partner, so ")
	if len(held) > 0 {
		if proof, ok := q.recoded(ctx, r, opt); ok {
			return proof, true
		}
		if proof, ok := q.proves(ctx, r, opt); ok {
			return proof, true
		}
	}
	cycles := q.flushCycles(r, values)
	if cycles == 0 {
		return SequentialResult{}, false
	}
	opt.Reset = slices.Repeat([][]Assignment{held}, cycles)
	q.notes = append(slices.Clip(q.notes), fmt.Sprintf("the first cycles (%d) were not compared: latches with no partner and no reset still show how they powered up", cycles))
	return q.proves(ctx, r, opt)
}

// fromReset starts the circuits in the state that their own reset leaves, and says so after why.
// It also returns the inputs of that reset, and the state. With no such inputs, the circuits start as they did.
func (p *pairing) fromReset(ctx context.Context, r registers, why string) (q pairing, held []Assignment, values [2][]ports.Init) {
	reset := lists.Filter(clocking.FindReset(p.sides[0].Network), func(l aig.Lit) bool { return p.inputs.partner[0][l.Node()-1] != unmatched })
	held = lists.Map(reset, func(l aig.Lit) Assignment { return Assignment{p.sides[0].Inputs[l.Node()-1], !l.Inverted()} })
	q, values = *p, p.resetValues(ctx, r, reset)
	if len(reset) > 0 {
		q = p.startingWith(values)
		q.notes = append(slices.Clip(q.notes), fmt.Sprintf("%sthe circuits were compared from the state that %s leaves", why, describe(held)))
	}
	return q, held, values
}

func (p *pairing) proves(ctx context.Context, r registers, opt Options) (SequentialResult, bool) {
	problem, err := p.product(r, opt)
	if err != nil {
		return SequentialResult{}, false
	}
	result, err := problem.solve(ctx, safety.Prove)
	return result, err == nil && result.Verdict == Proved
}

// startsKnown reports whether all latches with no partner have a value at power-up.
func (p *pairing) startsKnown(r registers) bool {
	return !slices.Contains(p.unstarted(r, 0), true) && !slices.Contains(p.unstarted(r, 1), true)
}

// unstarted marks the latches of one circuit that matter, and have no partner and no first value.
func (p *pairing) unstarted(r registers, k int) []bool {
	marks := make([]bool, len(p.sides[k].Latches))
	for _, i := range p.loose(r, k) {
		marks[i] = !p.sides[k].Latches[i].Init.Known()
	}
	return marks
}

// resetValues takes literals of the first circuit's inputs. Partners get a value only if both do,
// so that neither is credited with the other's reset.
func (p *pairing) resetValues(ctx context.Context, r registers, reset []aig.Lit) [2][]ports.Init {
	theirs := lists.Map(reset, func(l aig.Lit) aig.Lit { return p.sides[1].Source(p.inputs.partner[0][l.Node()-1]).NotIf(l.Inverted()) })
	values := [2][]ports.Init{clocking.AfterReset(p.sides[0].Network, reset), clocking.AfterReset(p.sides[1].Network, theirs)}
	for k, own := range [...][]aig.Lit{reset, theirs} {
		clocking.ProveAfterReset(ctx, p.sides[k].Network, own, values[k], func(i int) bool {
			return r.partner[k][i] == unmatched || values[1-k][r.partner[k][i]].Known()
		})
	}
	for i, j := range r.partner[0] {
		if j != unmatched && values[0][i].Known() != values[1][j].Known() {
			values[0][i], values[1][j] = ports.Unknown, ports.Unknown
		}
	}
	return values
}

func (p pairing) startingWith(values [2][]ports.Init) pairing {
	for k, s := range p.sides {
		p.sides[k] = s.startingWith(values[k])
	}
	return p
}

func (s *side) startingWith(values []ports.Init) *side {
	boundary := s.Clone()
	for i, value := range values {
		boundary.Latches[i].Init = value
	}
	return s.with(s.WithBoundary(boundary))
}

func (s *side) afterOwnReset() *side {
	if reset := clocking.FindReset(s.Network); len(reset) > 0 {
		return s.startingWith(clocking.AfterReset(s.Network, reset))
	}
	return s
}

// flushCycles returns the cycles of reset after which the unstarted latches have left no trace; 0 if there are none, or never.
func (p *pairing) flushCycles(r registers, values [2][]ports.Init) int {
	if p.startsKnown(r) {
		return 0
	}
	first, _ := clocking.Flush(p.sides[0].Network, p.unstarted(r, 0), values[0])
	second, _ := clocking.Flush(p.sides[1].Network, p.unstarted(r, 1), values[1])
	if first == 0 || second == 0 {
		return 0
	}
	return max(first, second)
}

func describe(held []Assignment) string {
	return strings.Join(lists.Map(held, func(a Assignment) string { return fmt.Sprintf("%s=%d", a.Name, constant(a.Value)) }), " ")
}
