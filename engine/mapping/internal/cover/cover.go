// Package cover chooses library cells for an And-Inverter Graph.
//
// It matches the function of each priority cut against every wiring of every
// cell, and keeps a choice for both phases of each node. A pass for delay is
// followed by passes that recover cost within the required times, by cost flow
// and then by exact local cost (Chatterjee, Mishchenko, Brayton, Wang and Kam,
// "Reducing structural bias in technology mapping", ICCAD 2005).
//
// It departs from that method in two ways. Delay depends on load, which is
// estimated from an earlier pass. And the cost may be power: a cell pays for the
// toggles at its pins, so busy nodes tend to vanish inside cells.
package cover

import (
	"context"
	"math"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/mapping/internal/cuts"
	"aigsh/engine/mapping/internal/price"
)

// Problem is logic to be covered, and its surroundings.
type Problem struct {
	Graph   cuts.Graph
	Sources []Source
	Sinks   []Sink    // may differ from the graph's in phase
	Toggles []float32 // by node; all 0 unless the prices include power
	Cells   []*cells.Cell
	Prices  price.List
	Timed   bool // delay will matter
	Draft   bool // a search will go on from the cover, so fewer passes will do
	// DueNS, if not 0, keeps the sinks that could be on time from being as late as the latest.
	DueNS float64
}

// Source is how a source of the graph arrives.
type Source struct {
	Inverted  bool // only its complement exists
	ArrivalNS float64
	Driven    bool // by a cell, which load slows down
}

// Sink is a literal that must be made.
type Sink struct {
	Lit     aig.Lit
	SetupNS float64
}

const never = math.MaxFloat32

// choice is how one literal is made: by a match on these inputs.
type choice struct {
	*match // nil for a source
	inputs [cuts.MaxSize]aig.Lit
	cost   float32
	adder  int32 // if not 0, the cell is shared with another literal
	size   uint8
}

func (c *choice) leaves() []aig.Lit { return c.inputs[:c.size] }

// signal is the state of one literal.
type signal struct {
	arrival  float32
	flow     float32 // each reader's share of the cost of its cone
	refs     int32   // readers in the present cover
	required float32
	readers  float32 // expected
	choice
}

// Mapper covers one problem, as often as asked.
type Mapper struct {
	Problem
	lib        *library
	fanouts    []float32 // by node, in the graph
	candidates [][]candidate
	halves     map[aig.ID][]half

	signals   []signal // by literal
	loads     []load   // by node
	adderUses []int32
	dues      []float32 // by sink: its own limit on delay

	exact, adders bool // of the present pass
	pending, edge []aig.Lit

	watched aig.ID // the node whose offers Explain wants, or 0
	offers  []Offer
}

// New finds the cuts and matches of a problem.
func New(ctx context.Context, p Problem) (*Mapper, error) {
	lib, err := libraryOf(&p)
	if err != nil {
		return nil, err
	}
	m := &Mapper{Problem: p, lib: lib, fanouts: p.Graph.Fanouts()}
	m.signals, m.loads = make([]signal, 2*p.Graph.Len()), make([]load, p.Graph.Len())
	return m, m.findCandidates(ctx)
}

// Fork returns a mapper of the same problem, which can cover while m does. It follows AdderShare.
func (m *Mapper) Fork() *Mapper {
	return &Mapper{
		Problem: m.Problem, lib: m.lib, fanouts: m.fanouts, candidates: m.candidates, halves: m.halves,
		signals: make([]signal, len(m.signals)), loads: make([]load, len(m.loads)), adderUses: make([]int32, len(m.adderUses)),
	}
}

// Sketch makes some cover, ready for Build, in a single pass.
func (m *Mapper) Sketch() {
	m.reset()
	m.adders = false
	m.pass(never)
}

// Style says which of the many covers to look for.
type Style struct {
	// Stretch is the delay allowed, as a multiple of the least possible; 0 for no limit.
	Stretch float64
	Adders  bool // cells of two outputs may be used
}

// AdderShare returns the share of the ANDs that a cell of two outputs could make.
func (m *Mapper) AdderShare() float64 {
	if m.halves == nil {
		m.findAdders()
	}
	return float64(len(m.halves)) / float64(max(1, m.Graph.NumAnds()))
}

// Cover makes a cover, ready for Build. It returns the delay that it expects
// of it, as a multiple of the least possible.
func (m *Mapper) Cover(style Style) (stretch float64) {
	passes := 2 // of each kind that recovers cost
	if m.Draft {
		passes = 1
	}
	m.reset()
	m.adders = style.Adders && m.AdderShare() > 0
	m.pass(never)
	limit, fastest := float32(never), float32(0)
	if m.Timed {
		m.estimateLoads()
		fastest = m.fastest()
		if style.Stretch > 0 {
			limit = fastest * float32(style.Stretch)
			m.findDues(float32(style.Stretch))
		}
		// The fastest cover duplicates much, so its readers would mislead the passes to come.
		m.recount(limit)
	}
	for range passes {
		m.pass(limit)
	}
	m.exact = true
	for range passes {
		m.pass(limit)
	}
	if fastest <= 0 {
		return 1
	}
	return float64(m.delay() / fastest)
}

// findDues follows a pass for delay.
func (m *Mapper) findDues(stretch float32) {
	for i := 0; i < len(m.Sinks) && m.DueNS > 0; i++ {
		m.dues[i] = max(float32(m.DueNS), stretch*(m.signals[m.Sinks[i].Lit].arrival+float32(m.Sinks[i].SetupNS)))
	}
}

func (m *Mapper) reset() {
	m.exact, m.dues = false, slices.Repeat([]float32{never}, len(m.Sinks))
	for lit := range m.signals {
		m.signals[lit] = signal{required: never, readers: m.fanouts[lit/2]}
	}
	for id, fanouts := range m.fanouts {
		m.loads[id] = m.loadOf(fanouts)
	}
	for phase := range aig.Lit(2) {
		constants, _ := m.lib.find(0)
		m.signals[phase].match = &constants.byPhase[phase][0]
	}
}

// pass chooses anew for every node, and then works out the required times
// under limit, and the readers to expect in the next pass.
func (m *Mapper) pass(limit float32) {
	const trust = 0.85 // in the latest cover, over the earlier ones
	m.chooseAll()
	m.recount(limit)
	for lit := range m.signals {
		s := &m.signals[lit]
		s.readers = max(1, s.readers+float32(trust*(float32(s.refs)-s.readers)))
	}
}

// fastest makes every literal as early as it can be, and returns the delay.
func (m *Mapper) fastest() float32 {
	for lit := range m.signals {
		m.signals[lit].required, m.signals[lit].refs = 0, 0
	}
	m.chooseAll()
	return m.delay()
}

func (m *Mapper) delay() float32 {
	delay := float32(0)
	for _, sink := range m.Sinks {
		delay = max(delay, m.signals[sink.Lit].arrival+float32(sink.SetupNS))
	}
	return delay
}

// recount works out the references and required times of the present cover.
func (m *Mapper) recount(limit float32) {
	clear(m.adderUses)
	for lit := range m.signals {
		m.signals[lit].refs, m.signals[lit].required = 0, never
	}
	for i, sink := range m.Sinks {
		s := &m.signals[sink.Lit]
		s.refs, s.required = s.refs+1, min(s.required, min(limit, m.dues[i])-float32(sink.SetupNS))
	}
	for id := aig.ID(m.Graph.Len() - 1); id > 0; id-- {
		first := m.direct(id)
		m.demand(first.Not())
		m.demand(first)
	}
}

// direct returns a literal of the node that does not come from the other.
func (m *Mapper) direct(id aig.ID) aig.Lit {
	return id.Lit().NotIf(m.signals[id.Lit()].match == m.lib.inverter)
}

// demand passes a literal's use and its required time on to its inputs.
func (m *Mapper) demand(lit aig.Lit) {
	s := &m.signals[lit]
	if s.refs == 0 || s.match == nil {
		return
	}
	counts := m.share(&s.choice, 1)
	start := s.required - m.loadDelay(lit.Node(), s.gate)
	for i, input := range s.leaves() {
		from := &m.signals[input]
		from.required = min(from.required, start-s.pinDelay[s.pin[i]])
		if counts {
			from.refs++
		}
	}
}
