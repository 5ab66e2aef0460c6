package shell

import (
	"errors"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/logic"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
	"aigsh/shell/internal/measure"
)

// aig returns the circuit as an AIG, and says so if that takes a conversion.
// The design keeps its form until advance is called.
func (sh *Shell) aig() *aig.Network {
	net := convert.ToAIG(sh.design.Circuit())
	sh.noteConversion(net)
	return net
}

// logic is like aig, for a network of sums of products.
func (sh *Shell) logic() *logic.Network {
	net := convert.ToLogic(sh.design.Circuit())
	sh.noteConversion(net)
	return net
}

// noteConversion announces the first change of form in a step. Its figures
// then start from the converted circuit, so that like is compared with like.
func (sh *Shell) noteConversion(converted ports.Circuit) {
	current := sh.design.Circuit()
	if converted == current || sh.step.converted || sh.step.optimized {
		return
	}
	sh.notef("converted %s to %s", measure.FormOf(current).Noun(), measure.FormOf(converted).Noun())
	sh.step.converted = true
	sh.step.start = sh.design.WithCircuit(converted)
}

// stimulusFor binds the activity only if the cost needs it, since with
// latches that takes a simulation.
func (sh *Shell) stimulusFor(cost estimate.Cost) *activity.Stimulus {
	if cost != estimate.Power {
		return nil
	}
	return sh.design.Stimulus()
}

var errNotMapped = errors.New(`the circuit is not made of cells; run "map" first`)

// netlist returns the circuit, which must be mapped.
func (sh *Shell) netlist() (*netlist.Netlist, error) {
	if net, mapped := sh.design.Circuit().(*netlist.Netlist); mapped {
		return net, nil
	}
	return nil, errNotMapped
}

// searchable returns the circuit in a form that the search works on.
func (sh *Shell) searchable() ports.Circuit {
	if circuit := sh.design.Circuit(); measure.FormOf(circuit) == measure.Mapped {
		return circuit
	}
	return sh.aig()
}
