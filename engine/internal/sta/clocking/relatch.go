package clocking

import (
	"maps"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/ports"
)

// Relatcher builds a circuit with the ports of another, some of its latches, and new ones after them.
type Relatcher struct {
	*aig.Builder
	Boundary ports.Boundary
	// Image goes by the nodes of the old circuit. It starts with the sources that stay, and the caller fills in the rest.
	Image []aig.Lit
	Added []aig.Lit // the outputs of the new latches

	old   *aig.Network
	stays []bool
}

// Relatch starts such a circuit.
func Relatch(old *aig.Network, stays []bool, added []ports.Latch) *Relatcher {
	r := &Relatcher{Boundary: old.Boundary, Image: make([]aig.Lit, old.Len()), old: old, stays: stays}
	r.Boundary.Latches = nil
	for i, latch := range old.Latches {
		if stays[i] {
			r.Boundary.Latches = append(r.Boundary.Latches, latch)
		}
	}
	firstAdded := r.Boundary.LatchSource(len(r.Boundary.Latches))
	r.Boundary.Latches = append(r.Boundary.Latches, added...)
	r.Builder = aig.NewBuilder(r.Boundary.NumSources(), old.NumAnds())
	r.Added = r.Sources()[firstAdded:][:len(added)]
	sources := slices.Delete(r.Sources(), firstAdded, firstAdded+len(added))
	for id := aig.ID(1); id < old.FirstAnd(); id++ {
		if latch, isLatch := LatchOf(old, id); !isLatch || stays[latch] {
			r.Image[id], sources = sources[0], sources[1:]
		}
	}
	return r
}

// Sinks returns those of the new circuit, given the data of the new latches.
func (r *Relatcher) Sinks(data []aig.Lit) []aig.Lit {
	old := aig.MapAll(r.old.Sinks(), r.Image)
	sinks := slices.Clone(old[:r.old.LatchSink(0)])
	for i, stays := range r.stays {
		if stays {
			sinks = append(sinks, old[r.old.LatchSink(i)])
		}
	}
	return slices.Concat(sinks, data, old[r.old.ControlSink(0):])
}

// DropIdleControls strashes a circuit, less the controls that no latch or box reads.
func DropIdleControls(net *aig.Network) *aig.Network {
	inUse := net.OnBoxes()
	maps.Copy(inUse, net.GateControls())
	for _, latch := range net.Latches {
		inUse[latch.Clock], inUse[latch.Clear], inUse[latch.Preset] = true, true, true
	}
	boundary, sinks := net.Clone(), slices.Clone(net.Sinks()[:net.ControlSink(0)])
	maps.DeleteFunc(boundary.Nested, func(enable string, _ ports.Nesting) bool { return !inUse[enable] })
	boundary.Controls = nil
	for i, name := range net.Controls {
		if inUse[name] {
			boundary.Controls, sinks = append(boundary.Controls, name), append(sinks, net.Sinks()[net.ControlSink(i)])
		}
	}
	return net.WithSinks(boundary, sinks)
}

// A Class is what flip-flops must share to be taken for one register: their clock's edge, their
// enable, the signal that clears or presets them, and whether they have a value at power-up.
type Class struct {
	Clock, Enable, Force aig.Lit
	Trigger              ports.Trigger
	Init                 ports.Init // Zero for any known value
}

// ClassOf returns the class of a flip-flop that has at most one of a clear and a preset.
func ClassOf(latch ports.Latch, pins Pins) Class {
	class := Class{pins.Clock, pins.Enable, max(pins.Clear, pins.Preset), latch.Trigger, latch.Init}
	if latch.Init.Known() {
		class.Init = ports.Zero
	}
	return class
}

// Like returns a flip-flop of the model's class, with these values at power-up and
// when it is forced, as far as the class has them.
func Like(model ports.Latch, name string, init, forced bool) ports.Latch {
	latch := ports.Latch{Name: name, Init: model.Init, Trigger: model.Trigger, Clock: model.Clock, Enable: model.Enable}
	if model.Init.Known() {
		latch.Init = ports.Init(aig.False.NotIf(init))
	}
	if force := max(model.Clear, model.Preset); forced {
		latch.Preset = force
	} else {
		latch.Clear = force
	}
	return latch
}
