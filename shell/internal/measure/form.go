package measure

import (
	"aigsh/engine/aig"
	"aigsh/engine/logic"
	"aigsh/engine/ports"
)

// A Form is one of the three kinds of network, under its name in JSON.
type Form string

// The forms.
const (
	AIG    Form = "aig"
	Logic  Form = "logic"
	Mapped Form = "mapped"
)

// FormOf returns the form of a circuit.
func FormOf(circuit ports.Circuit) Form {
	switch circuit.(type) {
	case *aig.Network:
		return AIG
	case *logic.Network:
		return Logic
	}
	return Mapped
}

// Noun names the form in a sentence.
func (f Form) Noun() string {
	switch f {
	case AIG:
		return "an AIG"
	case Logic:
		return "a logic network"
	}
	return "a netlist"
}
