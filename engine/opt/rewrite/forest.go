package rewrite

import (
	"slices"
	"sync"

	"aigsh/engine/internal/npn"
	"aigsh/engine/internal/optimal"
	"aigsh/engine/internal/recipe"
)

const (
	firstGate = 1 + npn.Vars // the slot of a forest's first gate
	maxSlots  = firstGate + optimal.MaxStructures*optimal.MaxGates
	budgets   = 4 // budgets from here up rule out too little to be worth a table
)

// set has a bit for each structure of a class.
type set uint64

// forest holds the structures of one class with their common gates merged, so
// that each is looked up once for a cut, and one miss rules out many structures.
type forest struct {
	structures []recipe.Recipe
	members    [][]uint16 // by structure: the slots of its gates
	gates      []gate     // by slot
}

type gate struct {
	recipe.Gate
	// exceeds[n] holds the structures that take more than n gates if this one
	// must be paid for, since every gate above it then must be too.
	exceeds [budgets]set
}

// forests plants the forest of each class when it is first wanted.
var forests = sync.OnceValue(func() (all []func() *forest) {
	for class := range uint8(npn.Classes) {
		all = append(all, sync.OnceValue(func() *forest { return plant(optimal.For(class)) }))
	}
	return all
})

func plant(structures []recipe.Recipe) *forest {
	f := &forest{structures: structures, gates: make([]gate, firstGate)}
	for i, s := range structures {
		var slots []uint16
		for _, g := range s.Gates {
			slots = append(slots, f.intern(translate(g.A, slots), translate(g.B, slots)))
		}
		for g, slot := range slots {
			for n := range min(above(s, g), budgets) {
				f.gates[slot].exceeds[n] |= 1 << i
			}
		}
		f.members = append(f.members, slots)
	}
	return f
}

// translate turns a structure's Ref into the forest's, given the slots of its gates.
func translate(r recipe.Ref, slots []uint16) recipe.Ref {
	if r.Slot() < firstGate {
		return r
	}
	return recipe.Ref(slots[r.Slot()-firstGate])<<1 | r&1
}

func (f *forest) intern(a, b recipe.Ref) uint16 {
	want := recipe.Gate{A: min(a, b), B: max(a, b)}
	slot := slices.IndexFunc(f.gates, func(g gate) bool { return g.Gate == want })
	if slot < 0 {
		slot, f.gates = len(f.gates), append(f.gates, gate{Gate: want})
	}
	return uint16(slot)
}

// above counts gate g of s and the gates that depend on it.
func above(s recipe.Recipe, g int) int {
	reached, count := uint(1)<<(firstGate+g), 1
	for i, next := range s.Gates {
		if reached>>next.A.Slot()&1 != 0 || reached>>next.B.Slot()&1 != 0 {
			reached |= 1 << (firstGate + i)
			count++
		}
	}
	return count
}
