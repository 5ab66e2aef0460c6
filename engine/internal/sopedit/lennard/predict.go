package lennard

import (
	"cmp"
	"context"
	"math"
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/internal/base/heap"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/logic"
)

// Change is the size of a change to one signal.
type Change struct {
	Added, Removed float64 // the probability that joins its on-set, and that leaves it
	Toggles        float64 // more functional toggles a cycle
	Spurious       float64 // more glitches a cycle

	// Unseen says that the change lies within the signal's observability
	// don't-cares, and so dies out before the sinks (equation 3.14).
	Unseen bool
}

// Effect is the power that a change is expected to add.
type Effect struct {
	Local                float64 // at the signal itself
	Functional, Spurious float64 // in its fanout cone
}

// Total adds up the parts.
func (e Effect) Total() float64 { return e.Local + e.Functional + e.Spurious }

// InCone leaves out the signal itself.
func (e Effect) InCone() float64 { return e.Functional + e.Spurious }

// Shift returns the change that moves this much probability into and out of a
// signal's on-set, with the toggles that are to be expected of that.
func (m *Model) Shift(s logic.Signal, added, removed float64) Change {
	at := &m.signals[s]
	added, removed = min(added, 1-at.one), min(removed, at.one)
	more := activity.Memoryless(at.one+added-removed).Toggles - activity.Memoryless(at.one).Toggles
	return Change{Added: added, Removed: removed, Toggles: at.pace * more}
}

// Between measures the change from one row of a signal to another.
func Between(old, new []uint64) Change {
	kept := byValue(old, new)
	return Change{Added: kept[0], Removed: share(old) - kept[1], Toggles: vector.ToggleRate(new) - vector.ToggleRate(old)}
}

// cone is the state of one walk through a fanout cone.
type cone struct {
	changes []Change // by signal
	queued  []bool
	pending heap.Heap[logic.Signal]
	touched []logic.Signal
}

// A walk stops where a change has faded, and after a fixed amount of work.
const (
	faded        = 1e-3
	farthestWalk = 4096 // nodes
)

// Predict follows a change through the signal's fanout cone.
func (m *Model) Predict(s logic.Signal, change Change) Effect {
	return m.predict(s, change, farthestWalk)
}

func (m *Model) predict(s logic.Signal, change Change, nodes int) Effect {
	c := &m.cone
	if c.changes == nil {
		c.changes, c.queued = make([]Change, len(m.signals)), make([]bool, len(m.signals))
	}
	effect := Effect{Local: m.Loads[s] * (change.Toggles + change.Spurious)}
	c.reach(s, change, m.signals[s].readers)
	for ; c.pending.Len() > 0 && nodes > 0; nodes-- {
		node, _ := c.pending.Pop()
		passed := m.pass(node, change)
		effect.Functional += float64(m.Loads[node] * passed.Toggles)
		effect.Spurious += float64(m.Loads[node] * passed.Spurious)
		if passed.size() > faded*change.size() {
			c.reach(node, passed, m.signals[node].readers)
		}
	}
	for _, t := range append(c.touched, s) {
		c.changes[t], c.queued[t] = Change{}, false
	}
	c.pending.Clear()
	c.touched = c.touched[:0]
	return effect
}

func (c Change) size() float64 { return c.Added + c.Removed + math.Abs(c.Spurious) }

func (c *cone) reach(s logic.Signal, change Change, readers []logic.Signal) {
	c.changes[s] = change
	for _, reader := range readers {
		if !c.queued[reader] {
			c.queued[reader], c.touched = true, append(c.touched, reader)
			c.pending.Push(reader, float64(reader))
		}
	}
}

// pass returns the change of a node, given those of its fanins, which all stem
// from origin: equations 3.6 and 3.7 for its function, and 4.13 for its glitches.
func (m *Model) pass(s logic.Signal, origin Change) Change {
	at := &m.signals[s]
	var leaves [2]float64
	reaching, missed := 0.0, 1.0
	room := origin.Added + origin.Removed
	for i, fanin := range m.Net.Driver(s).Fanins {
		in, pin := &m.cone.changes[fanin], &at.pins[i]
		p := &pin.anywhere
		if origin.Unseen {
			p = &pin.unseen
		}
		up, down := float64(in.Added*p[0][0])+float64(in.Removed*p[1][0]), float64(in.Added*p[0][1])+float64(in.Removed*p[1][1])
		leaves[0], leaves[1] = leaves[0]+up, leaves[1]+down
		if room > 0 {
			missed *= 1 - min((up+down)/room, 1)
		}
		reaching += float64(pin.sensitive*(in.Toggles+in.Spurious)) + float64(pin.steering[0]*in.Added) + float64(pin.steering[1]*in.Removed)
	}
	// Changes that come by several paths lie in the same few vectors. Where
	// they overlap they count once, in place of approximation 3.2.1.
	if sum := leaves[0] + leaves[1]; sum > 0 {
		once := room * (1 - missed) / sum
		leaves[0], leaves[1] = once*leaves[0], once*leaves[1]
	}
	passed := m.Shift(s, leaves[0], leaves[1])
	passed.Spurious = max(at.ratio*reaching, -m.Spurious[s])
	return passed
}

// Prospect says what resynthesizing a node may bring.
type Prospect struct {
	Signal  logic.Signal
	Freedom float64 // a bound on the probability that no sink sees the node
	Saving  float64 // the power expected to be saved: the non-optimality of section 3.6.1
}

// Rank returns the prospect of every node, the best first.
func (m *Model) Rank(ctx context.Context) ([]Prospect, error) {
	prospects := make([]Prospect, len(m.Net.Nodes))
	for i := 0; i < len(prospects) && ctx.Err() == nil; i++ {
		prospects[i] = m.Prospect(m.Net.NodeSignal(i))
	}
	slices.SortStableFunc(prospects, func(a, b Prospect) int { return cmp.Compare(b.Saving, a.Saving) })
	return prospects, ctx.Err()
}

// Prospect takes resynthesis to move a node's probability by some part of its
// freedom, small moves being the likelier (figure 3.17), and to keep only the
// moves that save power.
func (m *Model) Prospect(s logic.Signal) Prospect {
	const steps, nearest = 3, 128 // most of an effect is near its cause
	freedom := m.signals[s].freedom
	p := Prospect{Signal: s, Freedom: freedom[0] + freedom[1]}
	for value, room := range freedom {
		for step := 0; step < steps && room > 0; step++ {
			part := (float64(step) + 0.5) / steps
			var leaves [2]float64
			leaves[value] = part * room
			change := m.Shift(s, leaves[0], leaves[1])
			change.Unseen = true
			chance := room / p.Freedom * 2 * (1 - part) / steps
			p.Saving += float64(chance * max(0, -m.predict(s, change, nearest).Total()))
		}
	}
	return p
}
