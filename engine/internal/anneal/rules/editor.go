package rules

import (
	"math"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/anneal/priced"
)

// Editor applies rules to one network.
type Editor struct {
	Graph priced.Graph
	net   *aig.Network
	timed bool
}

// Room says how much each figure may grow; infinity leaves it free.
type Room struct{ Ands, Delay, Power float64 }

// Free is the Room without limits.
func Free() Room { return Room{math.Inf(1), math.Inf(1), math.Inf(1)} }

// Open returns an editor that knows the exact delay, at the price of a pass
// over the network for each move.
func Open(net *aig.Network, inputs Inputs, cond estimate.Conditions, room Room) *Editor {
	const far = 1e6 // a deadline that no network reaches, and that keeps slack finite
	e := &Editor{net: net, timed: true}
	delay := estimate.AIGDelay(net, cond)
	e.load(inputs, priced.DelaysUnder(cond.OrDefault()), delay+min(room.Delay, delay+far), room)
	return e
}

// OpenUntimed returns an editor that pays no heed to delay.
func OpenUntimed(net *aig.Network, inputs Inputs) *Editor {
	e := &Editor{net: net}
	e.load(inputs, priced.Delays{And: 1}, math.Inf(1), Free())
	return e
}

func (e *Editor) load(inputs Inputs, delays priced.Delays, deadline float64, room Room) {
	e.Graph.Load(priced.Subcircuit{
		Net: e.net, Samples: inputs.samples, Probabilities: inputs.probabilities, Setting: priced.WholeSetting(e.net, deadline),
		Delays: delays, Weights: anneal.Weights{Area: areaWeight, Power: 1}, AndRoom: room.Ands, PowerRoom: room.Power,
	})
}

// areaWeight breaks ties of power. The rules themselves go by a Choice's Outcome.
const areaWeight = 0.01

// Network returns the network as it stands.
func (e *Editor) Network() *aig.Network { return e.Graph.Network(e.net.Boundary) }

// Choice is one way to apply a rule at a node, with what it would change.
type Choice struct {
	Rule Rule
	Node aig.ID
	Move *priced.Move
	priced.Outcome
}

// Choices returns every way to apply these rules at a node within the limits.
func (e *Editor) Choices(node aig.ID, rules ...Rule) (choices []Choice) {
	for _, rule := range rules {
		for _, move := range drafts(&e.Graph, rule, node) {
			if outcome, legal := e.Graph.Weigh(move, e.timed); legal {
				outcome.Power, outcome.Delay = denoised(outcome.Power), denoised(outcome.Delay)
				choices = append(choices, Choice{rule, node, move, outcome})
			}
		}
	}
	return choices
}

// ChoicesAround is Choices for a user, who may mean the AND on top and not the
// inner one: it adds the choices at the node's fanins that rebuild the node.
func (e *Editor) ChoicesAround(node aig.ID, rules ...Rule) []Choice {
	choices := e.Choices(node, rules...)
	if !e.Graph.IsAnd(node) {
		return choices
	}
	x, y := e.Graph.Fanins(node)
	for i, fanin := range [...]aig.Lit{x, y} {
		for _, c := range e.Choices(fanin.Node(), rules...) {
			if c.Move.Root == node && (i == 0 || c.Rule != Rp3) { // both fanins give the same Rp3
				choices = append(choices, c)
			}
		}
	}
	return choices
}

// Take applies a choice, which must be newer than the last one taken. It
// returns the node that has taken the place of the one rebuilt.
func (e *Editor) Take(c Choice) aig.ID {
	g := &e.Graph
	g.Apply(c.Move)
	result := g.Result()
	g.Commit()
	if e.timed {
		g.UpdateTiming()
	}
	if c.Rule == Rd3 {
		if last := e.Choices(c.Node, Rd1); len(last) > 0 && last[0].Delay <= 0 {
			e.Take(last[0])
		}
	}
	return result
}

// noChange is what rounding can leave of no change at all.
const noChange = 1e-6

func denoised(change float64) float64 {
	if math.Abs(change) < noChange {
		return 0
	}
	return change
}

// neighbours returns the ANDs within two edges of a node, itself left out.
func (e *Editor) neighbours(node aig.ID) []aig.ID {
	const readersSeen = 8
	g, found := &e.Graph, []aig.ID{node}
	add := func(id aig.ID) {
		if g.IsAnd(id) && !slices.Contains(found, id) {
			found = append(found, id)
		}
	}
	for range 2 {
		for _, id := range found {
			if g.IsAnd(id) {
				x, y := g.Fanins(id)
				add(x.Node())
				add(y.Node())
			}
			readers := g.Readers(id)
			for _, edge := range readers[:min(readersSeen, len(readers))] {
				if !edge.IsSink() {
					add(edge.Reader())
				}
			}
		}
	}
	return found[1:]
}
