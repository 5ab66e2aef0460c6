package draw

import (
	"math/bits"

	"aigsh/engine/cells"
	"aigsh/internal/lists"
)

// An operator is what a gate's outline stands for.
type operator int

const (
	andGate operator = iota
	orGate
	xorGate
	muxGate
)

// A gate is a function as textbooks draw it: one operator, and before it the other of AND and OR on each group of inputs.
type gate struct {
	operator
	groups   [][]int // of a multiplexer: the input for 0, that for 1, and the choice
	inverted uint    // the inputs that have a bubble
	inverts  bool
}

func (g gate) bubbles() int {
	if g.inverts {
		return bits.OnesCount(g.inverted) + 1
	}
	return bits.OnesCount(g.inverted)
}

// at computes the gate on a row of a truth table.
func (g gate) at(row int) bool {
	isOne := func(input int) bool { return (uint(row)^g.inverted)>>input&1 != 0 }
	ones := lists.Count(g.groups, func(group []int) bool {
		count := lists.Count(group, isOne)
		return count == len(group) || count > 0 && g.operator == andGate
	})
	switch g.operator {
	case andGate:
		return (ones == len(g.groups)) != g.inverts
	case orGate:
		return (ones > 0) != g.inverts
	case xorGate:
		return (ones%2 == 1) != g.inverts
	}
	if isOne(g.groups[2][0]) {
		return isOne(g.groups[1][0]) != g.inverts
	}
	return isOne(g.groups[0][0]) != g.inverts
}

// gateFor returns the way to draw a function that has the fewest bubbles, if there is any.
func gateFor(function cells.Truth, inputs int) (best gate, found bool) {
	if function == nil || inputs == 0 {
		return best, false
	}
	var negative uint
	for i := range inputs {
		if function.Sense(i) == cells.Negative {
			negative |= 1 << i
		}
	}
	all, singles := uint(1)<<inputs-1, lists.Map(lists.UpTo(inputs), func(i int) []int { return []int{i} })
	for _, inverts := range []bool{true, false} {
		inverted := negative
		if inverts {
			inverted ^= all
		}
		positive := func(row uint) bool { return function.At(int(row^inverted)) != inverts }
		candidates := []gate{
			{andGate, leastSets(inputs, func(row uint) bool { return !positive(row ^ all) }), inverted, inverts},
			{orGate, leastSets(inputs, positive), inverted, inverts},
			{xorGate, singles, 0, inverts},
		}
		for i := 0; inputs == 3 && i < 3; i++ {
			a, b := singles[(i+1)%3], singles[(i+2)%3]
			candidates = append(candidates, gate{muxGate, [][]int{a, b, {i}}, 0, inverts}, gate{muxGate, [][]int{b, a, {i}}, 0, inverts})
		}
		for _, g := range candidates {
			if g.draws(function, inputs) && (!found || g.bubbles() < best.bubbles()) {
				best, found = g, true
			}
		}
	}
	return best, found
}

// draws reports whether the gate has each input once, computes the function, and is no mere group.
func (g gate) draws(function cells.Truth, inputs int) bool {
	if lists.Sum(g.groups, func(group []int) int { return len(group) }) != inputs || len(g.groups) == 1 && inputs > 1 {
		return false
	}
	return lists.Count(lists.UpTo(1<<inputs), func(row int) bool { return g.at(row) != function.At(row) }) == 0
}

// leastSets returns smallest sets of inputs that suffice, as long as they share no input.
func leastSets(inputs int, suffices func(set uint) bool) (sets [][]int) {
	var used uint
	for set := uint(1); set < 1<<inputs; set++ {
		if set&used == 0 && suffices(set) {
			used |= set
			sets = append(sets, lists.Filter(lists.UpTo(inputs), func(i int) bool { return set>>i&1 != 0 }))
		}
	}
	return sets
}
