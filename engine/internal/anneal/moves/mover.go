// Package moves proposes changes to a priced graph, for simulated annealing.
//
// A step picks a node and a kind of move, prices the candidates that it
// finds, and tries the best. The workhorse is resubstitution with
// don't-cares; the other kinds rebuild a small cone from its function or its
// shape, and so reach structures that are several resubstitutions away.
package moves

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/aigedit/andtree"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/anneal/priced"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/boolean/factor"
	"aigsh/engine/internal/boolean/truth"
)

const (
	// How often each kind of move is tried; resubstitution takes the rest.
	rewriteShare   = 0.08
	refactorShare  = 0.05
	regroupShare   = 0.1
	isolateShare   = 0.08 // only if power counts
	balanceShare   = 0.10 // only with soft timing
	duplicateShare = 0.02 // likewise

	// globalShare of the work goes to global resubstitution, if the graph has patterns.
	globalShare = 0.5

	// choiceNoise, times the temperature, blurs the choice among candidates.
	choiceNoise        = 1.7
	readersToDuplicate = 4
)

// Work is counted in visits to a word of a table, so that a budget stands for
// about the same time on any circuit, and is the same on any machine.
const (
	// StepWork is what a step costs without its searches of tables.
	StepWork           = 40_000
	workPerLiteral     = 36
	workPerCountedWord = 2
	workPerConeNode    = 300
)

// Mover makes moves on one graph. The zero Mover is ready for Start, and
// reuses its memory from one Start to the next.
type Mover struct {
	g                *priced.Graph
	rng              random.Source
	temperature      float64
	gateCost         float64 // of a typical new gate
	work, globalWork int64
	globalShare      float64

	localTour, globalTour tour

	// The step in hand.
	root      aig.ID
	allowance float64
	draft     priced.Move
	best      priced.Move
	bestPrice priced.Price
	bestScore float64
	found     bool
	// The draft builds the root again, to put a gate behind it.
	copiesRoot bool

	window   window
	global   global
	finder   finder
	factorer factor.Factorer
	isop     truth.ISOP
	planner  andtree.Planner
	operands []andtree.Operand // scratch
	lits     []aig.Lit         // scratch
	terms    []timed           // scratch
	edges    []priced.Edge     // scratch
}

// Start points the mover at a graph that has just been loaded.
func (m *Mover) Start(g *priced.Graph, rng random.Source, temperature float64) {
	m.g, m.rng, m.temperature = g, rng, temperature
	m.work, m.globalWork, m.globalShare = 0, 0, globalShare
	m.localTour, m.globalTour = tour{}, tour{}
	w := g.Weights()
	m.gateCost = w.Area + w.Power*g.Power()/float64(2*len(g.Ands())+1)
	m.window.reset(g.Cap())
	m.global.reset(g)
}

// Work returns the work done since Start.
func (m *Mover) Work() int64 { return m.work }

// Gates returns the ANDs, fanins first.
func (m *Mover) Gates() []aig.ID { return slices.Clone(m.g.Sorted()) }

// RandomStep makes one step at a random node, and reports whether it moved.
func (m *Mover) RandomStep() bool {
	switch {
	case len(m.g.Ands()) == 0:
		m.work += StepWork
		return false
	case m.isGlobalDue():
		return m.Step(m.drawRoot(&m.globalTour))
	}
	return m.Step(m.drawRoot(&m.localTour))
}

func (m *Mover) isGlobalDue() bool { return float64(m.globalWork) < m.globalShare*float64(m.work) }

// Step tries one move at an AND, and reports whether it was taken.
func (m *Mover) Step(root aig.ID) bool {
	if !m.g.IsAnd(root) {
		return false
	}
	m.begin(root)
	soft := m.g.Timing().Softness > 0
	_, patternWords := m.g.Patterns()
	draw := m.rng.Float64()
	drawn := func(share float64) bool {
		draw -= share
		return draw < 0
	}
	switch {
	case drawn(rewriteShare):
		m.rewrite()
	case len(m.g.Cone()) > 1 && drawn(refactorShare):
		m.refactor()
	case patternWords > 0 && m.g.Weights().Power > 0 && drawn(isolateShare):
		m.isolate()
	case m.isWide() && drawn(regroupShare):
		m.regroup()
	case soft && drawn(balanceShare):
		m.balance()
	case soft && len(m.g.Readers(root)) >= readersToDuplicate && drawn(duplicateShare):
		m.duplicate()
	case patternWords > 0 && m.isGlobalDue():
		before := m.work
		m.resubstituteGlobally()
		m.globalWork += m.work - before + StepWork
	default:
		m.resubstitute()
	}
	return m.found && m.g.Try(&m.best, m.bestPrice, m.allowance)
}

// tie lets a move that changes nothing through, whatever the rounding.
const tie = 1e-9

func (m *Mover) begin(root aig.ID) {
	m.root, m.found = root, false
	m.work += StepWork
	m.allowance = float64(m.stake(root)*anneal.Allowance(&m.rng, m.temperature)) + tie
	m.draft = priced.Move{Root: root, Gates: m.draft.Gates[:0]}
	m.g.Focus(root)
}

// offer keeps the draft if it is the best candidate so far.
func (m *Mover) offer() {
	bound, noise := m.allowance, float64((float64(choiceNoise*m.temperature)+tie)*m.rng.Float64())
	if m.found {
		bound = min(bound, m.bestScore-noise)
	}
	if price, ok := m.g.Estimate(&m.draft, bound); ok && !m.repeatsGraph() {
		m.best.Set(&m.draft)
		m.bestPrice, m.bestScore, m.found = price, price.Total()+noise, true
	}
}

// repeatsGraph reports whether the draft builds an AND that exists. Such a
// move changes nothing, or is beaten by one that reuses that AND.
func (m *Mover) repeatsGraph() bool {
	if m.draft.Only != nil || m.copiesRoot {
		return false
	}
	for _, gate := range m.draft.Gates {
		if !m.g.IsFresh(gate[0]) && !m.g.IsFresh(gate[1]) {
			if _, exists := m.g.Lookup(gate[0], gate[1]); exists {
				return true
			}
		}
	}
	return false
}

func (m *Mover) gate(x, y aig.Lit) aig.Lit { return m.g.Gate(&m.draft, x, y) }
func (m *Mover) and(x, y aig.Lit) aig.Lit  { return m.g.And(&m.draft, x, y) }

// propose offers the draft with this result, and starts a new one.
func (m *Mover) propose(result aig.Lit) {
	m.draft.Result = result
	if len(m.draft.Gates) <= priced.MaxGates {
		m.offer()
	}
	m.draft.Gates = m.draft.Gates[:0]
}

// Suggestion is the best move of one kind that a node was found to have.
type Suggestion struct {
	Kind string
	Move *priced.Move
}

// Suggest lists moves at an AND for a person to look at, also those that lose
// a little. It makes none of them.
func (m *Mover) Suggest(root aig.ID) (suggestions []Suggestion) {
	const tries, gatesLost = 24, 2
	for _, kind := range []struct {
		name string
		find func()
	}{{"resubstitute", m.resubstitute}, {"rewrite", m.rewrite}, {"refactor", m.refactor}, {"regroup", m.regroup}} {
		best, least := new(priced.Move), gatesLost*m.gateCost
		for range tries {
			m.begin(root)
			m.allowance = least
			kind.find()
			if m.found {
				best.Set(&m.best)
				least = m.bestPrice.Total()
			}
		}
		if best.Root != 0 {
			suggestions = append(suggestions, Suggestion{kind.name, best})
		}
	}
	return suggestions
}
