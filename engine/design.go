// Package engine ties a circuit to what is known about its use: how its inputs
// switch, the cells it may be built from, and the conditions it runs under.
//
// The packages below this one do the work, and none of them needs a Design.
// Nothing in the engine prints, and nothing holds global state.
package engine

import (
	"aigsh/engine/cells"
	"aigsh/engine/ports"
)

// A Design is a circuit in its setting. It never changes: each With method
// returns a new Design that shares the rest, so keeping an old one is cheap.
type Design struct {
	circuit  ports.Circuit
	original ports.Circuit
	library  *cells.Library
}

// New returns a design with no circuit yet.
func New() *Design { return &Design{} }

// Circuit returns the current circuit, or nil if there is none.
func (d *Design) Circuit() ports.Circuit { return d.circuit }

// Original returns the circuit as it was given to WithOriginal, before any pass.
func (d *Design) Original() ports.Circuit { return d.original }

// Library returns the cell library, or nil if none was given.
func (d *Design) Library() *cells.Library { return d.library }

// WithOriginal returns a design that starts afresh from circuit, in the same setting.
func (d *Design) WithOriginal(circuit ports.Circuit) *Design {
	next := *d
	next.circuit, next.original = circuit, circuit
	return &next
}

// WithCircuit returns the design with circuit, the result of a pass, as its current one.
func (d *Design) WithCircuit(circuit ports.Circuit) *Design {
	next := *d
	next.circuit = circuit
	return &next
}

// WithLibrary returns the design with another cell library.
func (d *Design) WithLibrary(library *cells.Library) *Design {
	next := *d
	next.library = library
	return &next
}
