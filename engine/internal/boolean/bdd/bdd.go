// Package bdd is a small package of reduced, ordered binary decision diagrams.
//
// It follows Brace, Rudell and Bryant (DAC 1990): complemented edges, a unique
// table for each variable, a cache of results and reference counts. Variables
// are reordered by sifting (Rudell, ICCAD 1993). Garbage is collected and
// variables move only between operations, so a Ref stays valid while it is
// held, and the node limit is checked at every new node.
package bdd

import (
	"errors"
	"math"
)

// Ref is a function: a node's index shifted left by one, with the low bit set
// for the complement. Two Refs of one Manager are equal if their functions are.
type Ref uint32

// The constants are the two Refs of node 0.
const (
	True  Ref = 0
	False Ref = 1

	overflow Ref = math.MaxUint32 // what an operation returns past the limit
)

// Not returns the complement of f.
func (f Ref) Not() Ref { return f ^ 1 }

// NotIf returns the complement of f if invert is set, and f otherwise.
func (f Ref) NotIf(invert bool) Ref {
	if invert {
		return f.Not()
	}
	return f
}

// IsComplemented reports whether f is the complement of its node, which is 1 where all variables are.
func (f Ref) IsComplemented() bool { return f&1 != 0 }

func (f Ref) index() uint32 { return uint32(f >> 1) }

// ErrLimit says that a result needs more nodes than the Manager may have.
var ErrLimit = errors.New("bdd: node limit reached")

type node struct {
	variable  int32
	low, high Ref    // high is never complemented
	next      uint32 // in its bucket, or in the free list
	holders   uint32 // parents, and the caller's holds
}

type cached struct{ f, g, result Ref }

// Manager holds diagrams that share their nodes. It is not safe for concurrent use.
type Manager struct {
	nodes   []node
	free    uint32
	live    int // nodes in the tables, garbage included
	limit   int
	tables  []uniqueTable // by variable
	levelOf []int32       // by variable; the constant's is last
	order   []int32       // the variable at each level
	cache   []cached
	misses  int // of the cache, in this operation

	tidyAt, reorderAt int
	siftBudget        int // node visits left for reordering
	epoch             int // counts the times that nodes were freed
}

// New returns a manager of that many variables, first ordered by number, that
// keeps to limit nodes. Only while it reorders can it briefly hold more.
func New(variables, limit int) *Manager {
	const firstTidy, firstCache, siftWorkPerNode = 1 << 12, 1 << 10, 32
	m := &Manager{
		nodes: []node{{variable: int32(variables)}}, limit: limit,
		tables: make([]uniqueTable, variables), cache: make([]cached, firstCache),
		tidyAt: firstTidy, reorderAt: firstTidy, siftBudget: siftWorkPerNode * max(limit, firstTidy),
	}
	for v := range int32(variables) + 1 {
		m.levelOf, m.order = append(m.levelOf, v), append(m.order, v)
	}
	return m
}

// Nodes returns the number of nodes, garbage included.
func (m *Manager) Nodes() int { return m.live }

// Hold keeps f alive until a matching Release.
func (m *Manager) Hold(f Ref) Ref {
	m.nodes[f.index()].holders++
	return f
}

// Release gives up one hold on f.
func (m *Manager) Release(f Ref) { m.nodes[f.index()].holders-- }

// Variable returns the function that equals variable v, held once.
func (m *Manager) Variable(v int) Ref { return m.Hold(m.make(int32(v), False, True)) }

// And returns f AND g, held once. The operands must be held.
func (m *Manager) And(f, g Ref) (Ref, error) {
	return m.within(func() Ref { return m.and(f, g) })
}

// within holds the result of an operation, which gets a second try at the limit, after reordering.
func (m *Manager) within(operation func() Ref) (Ref, error) {
	if m.live >= m.tidyAt {
		m.tidy()
	}
	m.misses = 0
	result := operation()
	if result == overflow {
		m.Reorder()
		result = operation()
	}
	if result == overflow {
		return False, ErrLimit
	}
	return m.Hold(result), nil
}

func (m *Manager) and(f, g Ref) Ref {
	if f > g {
		f, g = g, f
	}
	switch {
	case f == True || f == g:
		return g
	case f == False || f == g.Not():
		return False
	}
	slot := &m.cache[hash(f, g)&uint32(len(m.cache)-1)]
	if slot.f == f && slot.g == g {
		return slot.result
	}
	m.noteMiss()
	v := m.top(f, g)
	f0, f1 := m.cofactors(f, v)
	g0, g1 := m.cofactors(g, v)
	low := m.and(f0, g0)
	if low == overflow {
		return overflow
	}
	high := m.and(f1, g1)
	if high == overflow || m.live >= m.limit {
		return overflow
	}
	result := m.make(v, low, high)
	*slot = cached{f, g, result}
	return result
}

// noteMiss grows a cache that keeps missing. In too small a one, results are
// lost before they are needed again, and an AND takes exponential time.
func (m *Manager) noteMiss() {
	const missesPerSlot, mostSlots = 4, 1 << 20
	m.misses++
	if m.misses > missesPerSlot*len(m.cache) && len(m.cache) < mostSlots {
		m.cache, m.misses = make([]cached, 2*len(m.cache)), 0
	}
}

// top returns the first variable that f or g tests.
func (m *Manager) top(f, g Ref) int32 {
	return m.order[min(m.levelOf[m.nodes[f.index()].variable], m.levelOf[m.nodes[g.index()].variable])]
}

// cofactors returns f with v at 0 and at 1. No variable of f may come before v.
func (m *Manager) cofactors(f Ref, v int32) (low, high Ref) {
	n := &m.nodes[f.index()]
	if n.variable != v {
		return f, f
	}
	return n.low ^ f&1, n.high ^ f&1
}

// tidy collects garbage, and reorders if the diagrams have doubled since last time.
func (m *Manager) tidy() {
	m.collect()
	if m.live >= m.reorderAt {
		m.Reorder()
	}
	m.tidyAt = max(m.tidyAt, 2*m.live)
}
