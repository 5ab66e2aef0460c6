// Package convert turns a circuit of one form into another. The boundary
// survives whole, with its names, order, buses and reset values.
package convert

import (
	"fmt"

	"aigsh/engine/aig"
	"aigsh/engine/logic"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
)

// ToAIG returns the circuit as an And-Inverter Graph; an AIG comes back as it is.
func ToAIG(circuit ports.Circuit) *aig.Network {
	switch c := circuit.(type) {
	case *aig.Network:
		return c
	case *logic.Network:
		return logicToAIG(c)
	case *netlist.Netlist:
		return netlistToAIG(c)
	}
	panic(fmt.Sprintf("convert: %T is not a form of network", circuit))
}

// ToLogic returns the circuit as a Boolean network; one comes back as it is.
func ToLogic(circuit ports.Circuit) *logic.Network {
	if net, ok := circuit.(*logic.Network); ok {
		return net
	}
	return aigToLogic(ToAIG(circuit))
}
