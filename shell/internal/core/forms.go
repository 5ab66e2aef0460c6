package core

import (
	"errors"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/cells/teaching"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/logic"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
	"aigsh/shell/internal/measure"
)

// AIG returns the circuit as an AIG, and says so if that takes a conversion.
// The design keeps its form until Advance is called.
func (sh *Shell) AIG() *aig.Network {
	net := sh.design.AIG()
	sh.noteConversion(net)
	return net
}

// Logic is like AIG, for a network of sums of products.
func (sh *Shell) Logic() *logic.Network {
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
	if sh.Style == OwnStyle {
		sh.Notef("converted %s to %s", measure.FormOf(current).Noun(), measure.FormOf(converted).Noun())
	}
	sh.step.converted = true
	sh.step.start = sh.design.WithCircuit(converted)
}

// StimulusFor binds the activity only if the cost needs it, since with
// latches that takes a simulation.
func (sh *Shell) StimulusFor(cost estimate.Cost) *activity.Stimulus {
	if cost != estimate.Power {
		return nil
	}
	return sh.design.Stimulus()
}

var errNotMapped = errors.New(`the circuit is not made of cells; run "map" first`)

// Netlist returns the circuit, which must be mapped.
func (sh *Shell) Netlist() (*netlist.Netlist, error) {
	if net, mapped := sh.design.Circuit().(*netlist.Netlist); mapped {
		return net, nil
	}
	return nil, errNotMapped
}

// Searchable returns the circuit in a form that the search works on.
func (sh *Shell) Searchable() ports.Circuit {
	if circuit := sh.design.Circuit(); measure.FormOf(circuit) == measure.Mapped {
		return circuit
	}
	return sh.AIG()
}

// Library returns the library that was read. Failing that, the teaching library takes its place.
func (sh *Shell) Library() *cells.Library {
	if sh.design.Library() == nil {
		sh.Notef("using the built-in teaching library; read_library reads a real one")
		sh.design = sh.design.WithLibrary(teaching.Library())
	}
	return sh.design.Library()
}
