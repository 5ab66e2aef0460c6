// Package closure chooses the heaviest set of items in which each has all that it needs.
//
// That is a minimum cut (Picard, Management Science, 1976), found by Dinic's method.
package closure

import (
	"context"
	"math"
	"slices"
)

// Item numbers the items of a Problem.
type Item int32

const source, sink, firstItem Item = 0, 1, 2

// An arc's reverse is its neighbour: the one whose index differs in the lowest bit.
type arc struct {
	to   Item
	next int32 // from the same item; negative for none
	room int64
}

// Problem is items with weights and needs.
type Problem struct {
	weights []int64
	first   []int32 // by item: its latest arc
	arcs    []arc

	level  []int32 // by item: its distance from the source over arcs with room; 0 if it is out of reach
	cursor []int32 // by item: the first arc that may still lead to the sink
}

// New returns a problem with no items.
func New() *Problem { return &Problem{weights: make([]int64, firstItem), first: []int32{-1, -1}} }

// Add returns a new item, which is never 0.
func (p *Problem) Add(weight int64) Item {
	p.weights, p.first = append(p.weights, weight), append(p.first, -1)
	return Item(len(p.first) - 1)
}

// Need says that item can be chosen only with other.
func (p *Problem) Need(item, other Item) { p.connect(item, other, math.MaxInt64) }

func (p *Problem) connect(from, to Item, room int64) {
	p.arcs = append(p.arcs, arc{to, p.first[from], room}, arc{from, p.first[to], 0})
	p.first[from], p.first[to] = int32(len(p.arcs)-2), int32(len(p.arcs)-1)
}

// Solve returns the test for the smallest of the heaviest sets. If ctx ends, that set is empty.
func (p *Problem) Solve(ctx context.Context) (chosen func(Item) bool) {
	for item, weight := range p.weights {
		if weight > 0 {
			p.connect(source, Item(item), weight)
		} else if weight < 0 {
			p.connect(Item(item), sink, -weight)
		}
	}
	p.level = make([]int32, len(p.first))
	for p.reachesSink() {
		if ctx.Err() != nil {
			clear(p.level)
			break
		}
		p.cursor = slices.Clone(p.first)
		p.push(source, math.MaxInt64)
	}
	return func(item Item) bool { return item >= firstItem && p.level[item] > 0 }
}

func (p *Problem) reachesSink() bool {
	clear(p.level)
	p.level[source] = 1
	for queue := []Item{source}; len(queue) > 0; queue = queue[1:] {
		for i := p.first[queue[0]]; i >= 0; i = p.arcs[i].next {
			if a := p.arcs[i]; a.room > 0 && p.level[a.to] == 0 {
				p.level[a.to], queue = p.level[queue[0]]+1, append(queue, a.to)
			}
		}
	}
	return p.level[sink] > 0
}

// push sends up to so much flow to the sink along shortest paths, and returns how much went.
func (p *Problem) push(from Item, most int64) (sent int64) {
	if from == sink {
		return most
	}
	for ; p.cursor[from] >= 0; p.cursor[from] = p.arcs[p.cursor[from]].next {
		i := p.cursor[from]
		if a := &p.arcs[i]; a.room > 0 && p.level[a.to] == p.level[from]+1 {
			flow := p.push(a.to, min(most-sent, a.room))
			a.room -= flow
			p.arcs[i^1].room += flow
			sent += flow
		}
		if sent == most {
			break
		}
	}
	return sent
}
