package cellsearch

import (
	"math"
	"slices"

	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/anneal/cellgraph"
	"aigsh/engine/internal/base/parallel"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/sta/catalog"
	"aigsh/engine/internal/sta/timing"
)

// mover makes moves on one graph. It reuses its memory from one subcircuit to the next.
type mover struct {
	graph       cellgraph.Graph
	rng         random.Source
	temperature float64
	meanStake   float64
	hasScout    bool

	steering     anneal.Steering
	nextSteering int64 // in the graph's Work

	// Of the present move: its unit of cost, and how far uphill it may go.
	scale, allowance float64

	signatures signatures
	support    support
	memory     memory
	unknowns   cellgraph.XGuard
	pricer     pricer
	readers    []cellgraph.Edge
	care       block.Block
}

var movers parallel.Pool[mover]

// softness is that of timing, as a share of the delay.
var softness = anneal.Schedule{Hot: 0.038, Cold: 0.017}

// settingOf returns a round's costs and limits for that share of the whole netlist.
func settingOf(r *anneal.Round, cells *catalog.Catalog, frequencyMHz float64, conditions *timing.Conditions, share float64) cellgraph.Setting {
	const leastDelayNS, ticksPerGate = 1e-3, 3
	const reach, farReach, doubt = 4, 300, 1
	const lendingPerDegree = 4.5
	const lasting = 0.055 // what a move does at a higher temperature is soon undone
	s := cellgraph.Setting{
		Catalog: cells, FrequencyMHz: frequencyMHz, InputSlewNS: conditions.InputSlewNS, Weights: r.Weights,
		SoftnessNS: max(r.Delay, leastDelayNS) * softness.At(r.Done), DeadlineNS: deadlineOf(r), KeepDeadline: r.Timed,
		TickNS: cells.GateDelayNS() / ticksPerGate, Reach: reach, FarReach: farReach, Doubt: doubt,
		Lending:  lendingPerDegree * r.Temperature,
		AreaRoom: share * r.AreaRoom, PowerRoomUW: share * r.PowerRoom, Rules: conditions.NewNetRules(),
	}
	if r.Temperature > lasting {
		s.Doubt = math.Inf(1)
	}
	if r.Parts > 1 {
		s.ElsewhereNS = r.Delay
	}
	if r.Weights.Power == 0 && math.IsInf(s.PowerRoomUW, 1) {
		s.Reach = -1
	}
	return s
}

// deadlineOf lets a whole circuit run late while it is hot. The weight of delay brings it back,
// which a circuit in parts cannot count on, since there that is adjusted only once a round.
func deadlineOf(r *anneal.Round) float64 {
	const grace, graceEnds = 0.07, 0.7
	if r.Parts > 1 || r.Steering.Due == 0 {
		return r.Deadline
	}
	return r.Deadline * (1 + float64(grace*max(0, 1-r.Done/graceEnds)))
}

// start readies the mover for the graph that has just been loaded.
func (m *mover) start(r *anneal.Round, rng random.Source) {
	g := &m.graph
	m.rng, m.temperature, m.hasScout = rng, r.Temperature, false
	m.signatures.start(g, r.PatternsFor(g.NumSources(), &m.rng))
	m.support.start(g, &m.signatures, &m.rng)
	m.pricer.start(g)
	m.memory.start(len(g.Nodes))
	m.findMeanStake()
	m.steering, m.nextSteering = r.Steering, 0
	if r.Parts > 1 {
		m.steering = anneal.Steering{}
	}
}

// stepWork is about what a step adds to the graph's Work.
const stepWork = 10000

func (m *mover) Work() int64 { return m.graph.Work }

func (m *mover) Gates() []id { return slices.Clone(m.graph.Sorted()) }

func (m *mover) RandomStep() bool {
	root := m.drawRoot()
	return root != cellgraph.None && m.Step(root)
}

// catchUp takes in the edits that the graph has just kept.
func (m *mover) catchUp() {
	m.signatures.update(m.graph.Edited())
	m.memory.forget(m.graph.Edited())
}

// hasRoom reports whether the graph can take the gates of any move.
func (m *mover) hasRoom() bool { return m.graph.HasRoom(catalog.MaxParts*(1+mostAbsorbing) + 1) }

// begin draws the allowance of a move at a node, and reports whether there can be one.
func (m *mover) begin(root id) bool {
	const workPerStep = 130
	g := &m.graph
	if g.IsFree(root) || g.IsBody(root) {
		return false
	}
	g.Work += workPerStep
	m.scale = m.stake(root)
	m.allowance = float64(m.scale * anneal.Allowance(&m.rng, m.temperature))
	return true
}

// isPromising reports whether a move of that estimated cost has a chance.
func (m *mover) isPromising(root id, cost float64) bool { return cost <= m.mostPromising(root) }

// mostPromising returns the highest estimate at which a move has a chance.
func (m *mover) mostPromising(root id) float64 {
	n := &m.graph.Nodes[root]
	glitchCost := m.pricer.perPJ * n.Glitches * (n.ReadersPJ + n.InsidePJ + n.GlitchPJ)
	const doubt, glitchDoubt = 0.01, 0.3
	return m.allowance + float64(doubt*m.scale) + float64(glitchDoubt*glitchCost)
}

// noise blurs an estimate, so that a move does not always make the same choice.
func (m *mover) noise() float64 {
	const least = 0.1
	return float64(m.scale * (least + m.temperature) * m.rng.Float64())
}
