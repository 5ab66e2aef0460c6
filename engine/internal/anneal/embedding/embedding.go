// Package embedding gives states codes, so that those which belong together differ in few bits.
//
// That is to embed a graph in a cube with the least weighted length of its edges, and is done by
// annealing, as in JEDI (Lin and Newton, 1989). With the frequencies of transitions as weights,
// the length is how many bits toggle in a cycle (Roy and Prasad, 1993; Benini and De Micheli, 1995).
package embedding

import (
	"fmt"
	"math/bits"
	"slices"

	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/base/random"
	"aigsh/internal/lists"
)

// MaxWidth is the most bits in a code.
const MaxWidth = 16

type edge struct {
	to     int
	weight float64
}

// A Graph has, for each state, those that should be near it.
type Graph [][]edge

// Join adds to the weight between two states.
func (g Graph) Join(a, b int, weight float64) {
	if a == b || weight == 0 {
		return
	}
	for _, ends := range [...][2]int{{a, b}, {b, a}} {
		edges := &g[ends[0]]
		at, found := slices.BinarySearchFunc(*edges, ends[1], func(e edge, to int) int { return e.to - to })
		if !found {
			*edges = slices.Insert(*edges, at, edge{to: ends[1]})
		}
		(*edges)[at].weight += weight
	}
}

// Add joins what other does, with weights in proportion that sum to total.
func (g Graph) Add(other Graph, total float64) {
	sum := other.weight()
	for a, edges := range other {
		for _, e := range edges {
			if a < e.to {
				g.Join(a, e.to, total*e.weight/sum)
			}
		}
	}
}

func (g Graph) weight() float64 { return g.sum(func(int, int) int { return 1 }) }

func (g Graph) sum(length func(a, b int) int) (sum float64) {
	for a, edges := range g {
		for _, e := range edges {
			if a < e.to {
				sum += float64(e.weight * float64(length(a, e.to)))
			}
		}
	}
	return sum
}

// Length returns the weighted sum of the bits in which joined states differ.
func (g Graph) Length(codes []string) float64 {
	return g.sum(func(a, b int) (differing int) {
		for i := range len(codes[a]) {
			differing += int(codes[a][i] ^ codes[b][i])
		}
		return differing
	})
}

// Width returns the fewest bits that tell so many states apart.
func Width(states int) int { return bits.Len(uint(max(states, 1) - 1)) }

// Spell writes numbers as codes of 0 and 1, the high bit first.
func Spell(numbers []int, width int) []string {
	return lists.Map(numbers, func(n int) string { return fmt.Sprintf("%b", n|1<<width)[1:] })
}

// Embed returns distinct codes of a short Length, in which the state zero is all 0.
func (g Graph) Embed(width, zero int, seed uint64) []string {
	const stepsPerBit, mostWork, vacant = 600, 20_000_000, -1
	codes, holders := lists.UpTo(len(g)), slices.Repeat([]int{vacant}, 1<<width)
	copy(holders, codes)
	// growth is that of the edges of a state which takes another code, but for the edge to the state that it swaps with.
	growth := func(state, code, partner int) (sum float64) {
		for _, e := range g[state] {
			if e.to != partner {
				sum += float64(e.weight * float64(bits.OnesCount(uint(code^codes[e.to]))-bits.OnesCount(uint(codes[state]^codes[e.to]))))
			}
		}
		return sum
	}
	degree := 1 + lists.Sum(g, func(edges []edge) int { return len(edges) })/len(g)
	steps, hot := min(stepsPerBit*width*len(g), mostWork/degree), g.weight()/float64(len(g))
	rng, schedule, temperature := random.New(seed), anneal.Schedule{Hot: hot, Cold: hot / 1000}, hot
	for step := range steps {
		if step%len(g) == 0 {
			temperature = schedule.At(float64(step) / float64(steps))
		}
		state, beside := rng.IntN(len(g)), rng.IntN(len(g))
		if edges := g[state]; len(edges) > 0 && rng.Bool() {
			beside = edges[rng.IntN(len(edges))].to
		}
		code := codes[beside] ^ 1<<rng.IntN(width)
		partner := holders[code]
		change := growth(state, code, partner)
		if partner != vacant {
			change += growth(partner, codes[state], state)
		}
		if change > anneal.Allowance(&rng, temperature) {
			continue
		}
		if partner != vacant {
			codes[partner] = codes[state]
		}
		holders[codes[state]], holders[code] = partner, state
		codes[state] = code
	}
	return Spell(lists.Map(codes, func(code int) int { return code ^ codes[zero] }), width)
}
