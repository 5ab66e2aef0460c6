// Package ports describes the boundary of a circuit: its ports, its latches
// and whatever else surrounds the combinational logic.
//
// All three forms of network embed a Boundary and share one view of it. The
// logic reads sources (inputs, then latch outputs, then black-box outputs)
// and drives sinks (outputs, then latch data, then controls). A pass that
// keeps the function of every sink keeps the circuit, and so need not know
// what a latch or a box is. Whatever no pass may touch is therefore a box.
package ports

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"aigsh/internal/lists"
)

// Circuit is a network in any form: *aig.Network, *logic.Network or
// *netlist.Netlist.
type Circuit interface {
	Ports() *Boundary
}

// Boundary names the sources and sinks of a network. Networks share its
// slices, so change only a Clone.
type Boundary struct {
	Name    string
	Inputs  []string
	Outputs []string // may repeat, and may name an input
	Latches []Latch

	// Inouts names the ports that are declared inout. One that the logic drives
	// is among the Outputs. Any other is among the Inputs, and boxes may drive it.
	Inouts []string
	// Supplies connects the power pins of all cells, but for boxes that have their own.
	Supplies []Supply

	// Controls names the internal signals that clock, gate, clear or preset
	// latches, or that feed black boxes.
	Controls []string
	// Nested tells, by its Enable, of each clock gate that is itself clocked by another.
	// An Enable is complete without this, so only what builds or drops gates need read it.
	Nested map[string]Nesting
	// BoxOutputs names the signals that boxes drive. Tristate drivers may share
	// one. An output of the same name is that very net, and floats when it does.
	BoxOutputs []string
	Boxes      []Box
	Buses      []Bus

	// Header lists the ports and buses as a Verilog module did, where that is
	// not simply the inputs and then the outputs.
	Header []string
	// RealNames gives the names in the user's design of signals that a tool has
	// renamed, as Yosys does for ABC. Activity may go by either name.
	RealNames map[string]string
	// Source is nil, or tells of the modules and operators in the files. Take it from
	// the circuit as it was read.
	Source *Source
}

// Bus groups the ports Name[Left] to Name[Right], as Verilog declares them.
type Bus struct {
	Name        string
	Left, Right int
}

// Ports returns b itself, which makes each network that embeds b a Circuit.
func (b *Boundary) Ports() *Boundary { return b }

// NumSources counts inputs, latches and black-box outputs.
func (b *Boundary) NumSources() int { return len(b.Inputs) + len(b.Latches) + len(b.BoxOutputs) }

// NumSinks counts outputs, latches and controls.
func (b *Boundary) NumSinks() int { return len(b.Outputs) + len(b.Latches) + len(b.Controls) }

// LatchSource returns the index of the source that latch i drives.
func (b *Boundary) LatchSource(i int) int { return len(b.Inputs) + i }

// LatchSink returns the index of the sink that latch i stores.
func (b *Boundary) LatchSink(i int) int { return len(b.Outputs) + i }

// ControlSink returns the index of the sink of control i.
func (b *Boundary) ControlSink(i int) int { return len(b.Outputs) + len(b.Latches) + i }

// SourceName returns the name of source i.
func (b *Boundary) SourceName(i int) string { return b.nameAt(i, b.Inputs, b.BoxOutputs) }

// SourceNames returns the names of all sources, in a new slice.
func (b *Boundary) SourceNames() []string {
	return slices.Concat(b.Inputs, b.LatchNames(), b.BoxOutputs)
}

// LatchNames returns the names of the latches, in a new slice.
func (b *Boundary) LatchNames() []string {
	return lists.Map(b.Latches, func(latch Latch) string { return latch.Name })
}

// SinkName returns the name of sink i. A latch's data goes by the latch's name.
func (b *Boundary) SinkName(i int) string { return b.nameAt(i, b.Outputs, b.Controls) }

func (b *Boundary) nameAt(i int, beforeLatches, afterLatches []string) string {
	if i < len(beforeLatches) {
		return beforeLatches[i]
	}
	i -= len(beforeLatches)
	if i < len(b.Latches) {
		return b.Latches[i].Name
	}
	return afterLatches[i-len(b.Latches)]
}

// Clone returns a copy whose lists can be changed without touching b's.
func (b *Boundary) Clone() Boundary {
	return Boundary{
		Name:       b.Name,
		Inputs:     slices.Clone(b.Inputs),
		Outputs:    slices.Clone(b.Outputs),
		Latches:    slices.Clone(b.Latches),
		Inouts:     slices.Clone(b.Inouts),
		Supplies:   slices.Clone(b.Supplies),
		Controls:   slices.Clone(b.Controls),
		Nested:     maps.Clone(b.Nested),
		BoxOutputs: slices.Clone(b.BoxOutputs),
		Boxes:      slices.Clone(b.Boxes),
		Buses:      slices.Clone(b.Buses),
		Header:     slices.Clone(b.Header),
		RealNames:  maps.Clone(b.RealNames),
		Source:     b.Source,
	}
}

// Numbered returns count names for ports that have none, as ABC makes them:
// the prefix and an index, padded with zeros to the width of the largest.
func Numbered(prefix string, count int) []string {
	names := make([]string, count)
	width := len(strconv.Itoa(count - 1))
	for i := range names {
		digits := strconv.Itoa(i)
		names[i] = prefix + strings.Repeat("0", width-len(digits)) + digits
	}
	return names
}

// Anonymous returns a combinational boundary with numbered ports.
func Anonymous(inputs, outputs int) Boundary {
	return Boundary{Inputs: Numbered("pi", inputs), Outputs: Numbered("po", outputs)}
}
