// Package engine ties a circuit to what is known about its use: how its inputs
// switch, the cells it may be built from, and the conditions it runs under.
//
// The packages below this one do the work, and none of them needs a Design.
// Nothing in the engine prints, and nothing holds global state.
package engine

import (
	"slices"
	"sync"

	"aigsh/engine/activity"
	"aigsh/engine/cells"
	"aigsh/engine/estimate"
	"aigsh/engine/fsm"
	"aigsh/engine/internal/aigedit/xclean"
	"aigsh/engine/mapping"
	"aigsh/engine/netlist"
	"aigsh/engine/opt/gating"
	"aigsh/engine/ports"
)

// A Design is a circuit in its setting. It never changes: each With method
// returns a new Design that shares the rest, so keeping an old one is cheap.
type Design struct {
	circuit    ports.Circuit
	original   ports.Circuit
	choices    *mapping.Choices
	profile    *activity.Profile
	library    *cells.Library
	conditions estimate.Conditions
	delays     *netlist.Delays
	ungated    map[string]gating.Reason
	table      *fsm.Table

	// stimulus is worked out once for all versions of a circuit, since
	// with latches that takes a simulation.
	stimulus func() *activity.Stimulus
	// So is what it knows on its way out of X, and what the original did.
	promise, firstPromise func() *xclean.Promise
}

// New returns a design with the default conditions and no circuit yet.
func New() *Design { return &Design{conditions: estimate.DefaultConditions()} }

// Circuit returns the current circuit, or nil if there is none.
func (d *Design) Circuit() ports.Circuit { return d.circuit }

// Original returns the circuit as it was given to WithOriginal, before any pass.
func (d *Design) Original() ports.Circuit { return d.original }

// Activity returns what is known of how signals switch. It may be the nil profile.
func (d *Design) Activity() *activity.Profile { return d.profile }

// Stimulus returns the activity as it applies to the circuit, which must exist.
func (d *Design) Stimulus() *activity.Stimulus { return d.stimulus() }

// Library returns the cell library, or nil if none was given.
func (d *Design) Library() *cells.Library { return d.library }

// Conditions returns the surroundings in which the circuit is measured.
func (d *Design) Conditions() estimate.Conditions { return d.conditions }

// WithOriginal returns a design that starts afresh from circuit, in the same setting.
// The constraints and the wires stay behind, with the circuit that they name.
func (d *Design) WithOriginal(circuit ports.Circuit) *Design {
	next := *d
	next.circuit, next.original, next.choices, next.ungated, next.table = circuit, circuit, nil, nil, nil
	next.conditions.Constraints, next.conditions.Wires = nil, nil
	next.profile, next.conditions.CycleNS = d.profile.Under(nil), 0
	next.bindAll()
	return &next
}

// WithCircuit returns the design with circuit, the result of a pass, as its current one.
func (d *Design) WithCircuit(circuit ports.Circuit) *Design {
	next := *d
	next.circuit, next.choices = circuit, nil
	if d.circuit == nil || !sameSources(d.circuit.Ports(), circuit.Ports()) {
		next.bind()
	}
	return &next
}

// Choices returns other structures for the current circuit, or nil.
func (d *Design) Choices() *mapping.Choices { return d.choices }

// WithChoices returns the design with choices, which last until its circuit changes.
func (d *Design) WithChoices(choices *mapping.Choices) *Design {
	next := *d
	next.choices = choices
	return &next
}

// Table returns a state table that the circuit is true to, or nil.
func (d *Design) Table() *fsm.Table { return d.table }

// WithTable returns the design with a state table, which lasts until it starts afresh.
func (d *Design) WithTable(table *fsm.Table) *Design {
	next := *d
	next.table = table
	return &next
}

// WithActivity returns the design with another profile. It holds, by name, for later circuits too.
func (d *Design) WithActivity(profile *activity.Profile) *Design {
	next := *d
	next.profile = profile.Under(d.conditions.Constraints)
	next.conditions.CycleNS = next.profile.CycleNS()
	next.bindAll()
	return &next
}

// WithLibrary returns the design with another cell library.
func (d *Design) WithLibrary(library *cells.Library) *Design {
	next := *d
	next.library, next.conditions = library, d.conditions.Cached(library)
	return &next
}

// WithConditions returns the design under other conditions.
func (d *Design) WithConditions(conditions estimate.Conditions) *Design {
	next := *d
	next.conditions = conditions
	if conditions.Constraints != d.conditions.Constraints {
		return next.WithActivity(d.profile)
	}
	return &next
}

// Delays returns the delays that annotate the current circuit, or nil.
func (d *Design) Delays() *netlist.Delays {
	if d.delays == nil || d.circuit != ports.Circuit(d.delays.Of) {
		return nil
	}
	return d.delays
}

// WithDelays returns the design with its netlist annotated, until that changes.
func (d *Design) WithDelays(delays *netlist.Delays) *Design {
	next := *d
	next.delays = delays
	return &next
}

func (d *Design) bindAll() {
	d.bind()
	original, profile := d.original, d.profile
	d.firstPromise = d.promise
	if original != d.circuit {
		d.firstPromise = sync.OnceValue(func() *xclean.Promise { return xclean.New(original, profile) })
	}
}

func (d *Design) bind() {
	circuit, profile := d.circuit, d.profile
	d.stimulus = sync.OnceValue(func() *activity.Stimulus { return profile.Bind(circuit) })
	d.promise = sync.OnceValue(func() *xclean.Promise { return xclean.New(circuit, profile) })
}

func sameSources(a, b *ports.Boundary) bool {
	return slices.Equal(a.Inputs, b.Inputs) && slices.Equal(a.Latches, b.Latches) && slices.Equal(a.BoxOutputs, b.BoxOutputs)
}
