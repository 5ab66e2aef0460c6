package ports

import "aigsh/internal/lists"

// Latch is one bit of state, named by its output.
type Latch struct {
	Name    string
	Init    Init
	Trigger Trigger

	// Clock names a control or, failing that, a source. It is empty where
	// the file had one unnamed clock for all.
	Clock string
	// Enable names the control of a clock gate in front of a flip-flop, which then
	// acts only on the edges at which that control is 1. It is empty for a
	// free-running clock. A gate that feeds anything else is a Box.
	Enable string
	// Clear and Preset name controls that force the latch to 0 or to 1 while
	// they are 1, whatever the clock does. Clear wins.
	Clear, Preset string

	// Instance is the name of its cell in the netlist that it came from, if any.
	Instance string
	// Keep and AsyncReg are the designer's marks. No pass gates, merges or
	// removes such a latch; the second says that it is a synchroniser.
	Keep, AsyncReg bool
}

// Init is a latch's value at reset. The numbers are BLIF's.
type Init uint8

// The values at reset.
const (
	Zero Init = iota
	One
	DontCare
	Unknown
)

// Known reports whether the value is Zero or One.
func (i Init) Known() bool { return i == Zero || i == One }

// Trigger says when a latch takes its data.
type Trigger uint8

// The triggers. High and Low are level-sensitive.
const (
	Implicit Trigger = iota // once a cycle; the file did not say how
	Rising
	Falling
	High
	Low
	Asynchronous
)

// TriggerOf returns the trigger of a transparent latch or of a flip-flop.
func TriggerOf(transparent, activeLow bool) Trigger {
	switch {
	case transparent && activeLow:
		return Low
	case transparent:
		return High
	case activeLow:
		return Falling
	}
	return Rising
}

// Transparent reports whether a latch of this trigger passes data for a while, and is no flip-flop.
func (t Trigger) Transparent() bool { return t == High || t == Low || t == Asynchronous }

// ActiveLow reports whether it acts on a falling edge, or while its clock is 0.
func (t Trigger) ActiveLow() bool { return t == Falling || t == Low }

// Plain reports whether the latch simply stores its data in every cycle.
func (l Latch) Plain() bool { return l.Enable == "" && l.Clear == "" && l.Preset == "" }

// ClockInputs returns the inputs that clock latches, in their order.
func (b *Boundary) ClockInputs() []string {
	clocking := map[string]bool{}
	for _, latch := range b.Latches {
		clocking[latch.Clock] = true
	}
	return lists.Filter(b.Inputs, func(name string) bool { return clocking[name] })
}

// Nesting places a clock gate behind another. The gate's Enable is the AND of these two controls.
type Nesting struct {
	Outer string // the Enable of the gate in front
	Own   string // what the gate's own pin reads
}

// GatesOf returns the Enable of each gate that a latch's clock passes, nearest first.
func (b *Boundary) GatesOf(latch Latch) (enables []string) {
	for enable := latch.Enable; enable != ""; enable = b.Nested[enable].Outer {
		enables = append(enables, enable)
	}
	return enables
}

// GateControls returns the controls that the clock gates of the latches are made of.
func (b *Boundary) GateControls() map[string]bool {
	used := map[string]bool{}
	for _, latch := range b.Latches {
		for _, enable := range b.GatesOf(latch) {
			used[enable] = true
			if nesting, isNested := b.Nested[enable]; isNested {
				used[nesting.Own] = true
			}
		}
	}
	return used
}
