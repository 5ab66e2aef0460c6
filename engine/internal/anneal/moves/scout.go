package moves

import (
	"context"

	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/anneal/priced"
	"aigsh/engine/internal/base/random"
)

// A Scout takes over a Mover's global resubstitution, on a mirror of its graph. Those moves need
// a proof in any case, so it does little harm that they come a little late. The zero Scout is ready.
type Scout struct {
	graph priced.Graph
	mover Mover
	tips  tips
	post  anneal.Post[tips, priced.News]
}

type tips struct {
	moves priced.Moves
	terms []terms
}

// terms are what a move is expected to cost, and may.
type terms struct {
	price     priced.Price
	allowance float64
}

const (
	turnWork      = 8 * StepWork // short enough that few tips are out of date
	workPerTip    = 1.7 * StepWork
	workPerReplay = 0.55 * StepWork
)

// Load gives the scout the subcircuit that the mover's graph is loaded with. That must have patterns.
func (s *Scout) Load(circuit priced.Subcircuit) {
	circuit.Patterns = circuit.Patterns.Clone()
	s.graph.Load(circuit)
}

// Walk is anneal.Walk for a mover that has just been started.
func (s *Scout) Walk(ctx context.Context, r *anneal.Round, m *Mover, work float64) {
	s.follow(m)
	s.post.Walk(ctx, r, leader{m}, scouting{s}, work, turnWork)
}

func (s *Scout) follow(m *Mover) {
	m.g.KeepNews()
	m.globalShare = 0
	s.mover.Start(&s.graph, random.New(m.rng.Uint64()), m.temperature)
	s.tips.clear()
}

func (t *tips) clear() { t.moves, t.terms = t.moves[:0], t.terms[:0] }

type scouting struct{ *Scout }

func (s scouting) Work() int64 { return s.mover.work }

func (s scouting) RandomStep() bool {
	m := &s.mover
	if len(m.g.Ands()) == 0 {
		m.work += StepWork
		return false
	}
	m.begin(m.drawRoot(&m.globalTour))
	if m.resubstituteGlobally(); m.found {
		s.tips.moves.Add(&m.best)
		s.tips.terms = append(s.tips.terms, terms{m.bestPrice, m.allowance})
	}
	return false
}

func (s scouting) Tell(t *tips) {
	*t, s.tips = s.tips, *t
	s.tips.clear()
}

func (s scouting) Hear(news *priced.News) int {
	s.mover.work += workPerReplay * int64(s.graph.Hear(news))
	return 0
}

type leader struct{ *Mover }

func (l leader) Tell(news *priced.News) { l.g.Tell(news) }

func (l leader) Hear(t *tips) (taken int) {
	for i, terms := range t.terms {
		l.work += workPerTip
		if move := &t.moves[i]; l.g.CanMake(move) && l.g.Try(move, terms.price, terms.allowance) {
			taken++
		}
	}
	return taken
}
