package shell

import (
	"reflect"

	"aigsh/engine"
	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/logic"
	"aigsh/engine/ports"
	"aigsh/shell/internal/measure"
)

// A step is one command that the user gave, with all the commands that it runs.
type step struct {
	start      *engine.Design // the "before" of the before-and-after line
	depth      int            // commands that are running
	optimized  bool           // a pass has replaced the circuit
	converted  bool           // a conversion has been announced
	forPower   bool
	unproved   ports.Circuit    // the input of a pass whose result is yet to be verified
	sequential *sequentialTerms // set if that pass may change what latches hold
}

func (sh *Shell) insideFlow() bool { return sh.step != nil && sh.step.depth > 1 }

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

// advance makes the result of a pass the current circuit. The step then prints
// its before-and-after line, and is proved if verify is on. A nil result is ignored.
func (sh *Shell) advance(result ports.Circuit) {
	if result == nil || reflect.ValueOf(result).IsNil() {
		return
	}
	if sh.step.unproved == nil {
		sh.step.unproved = sh.design.Circuit()
	}
	sh.step.optimized = true
	sh.design = sh.design.WithCircuit(result)
}

// load starts afresh from a circuit that was read or made, which has a function of its own.
func (sh *Shell) load(circuit ports.Circuit) {
	sh.restart(sh.design.WithOriginal(circuit))
}

// restart goes on from a design that no pass has made of the current one.
func (sh *Shell) restart(d *engine.Design) {
	sh.design, sh.step.start, sh.step.optimized, sh.step.unproved = d, d, false, nil
}
