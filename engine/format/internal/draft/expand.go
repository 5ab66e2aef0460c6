package draft

import (
	"cmp"

	"aigsh/engine/cells"
	"aigsh/engine/ports"
)

// expandCells replaces each library cell with its logic. The draft must be free of loops.
func (d *Draft) expandCells() {
	for i := range d.instances {
		if register := &d.instances[i]; register.Cell.Storage != nil {
			d.Line = register.line
			d.expandRegister(register)
		}
	}
	for i := range d.latches {
		d.traceClock(&d.latches[i])
	}
	for i := range d.instances {
		gate := &d.instances[i]
		d.Line = gate.line
		for pin, output := range gate.Outputs {
			if gating := gate.Cell.Gating; gating != nil {
				clock := gate.Inputs[gating.Clock].Lit().NotIf(gating.Falling)
				d.redrive(output, d.And(clock, d.gateEnable(gate)).NotIf(gating.Falling))
			} else if gate.Cell.Storage == nil {
				d.redrive(output, d.Table(litsOf(gate.Inputs), gate.Cell.Outputs[pin].Function.At))
			}
		}
	}
	d.instances = nil
}

func (d *Draft) redrive(s Signal, value Lit) {
	d.wires[s].driver = undriven
	d.Assign(s, value)
}

func litsOf(signals []Signal) []Lit {
	lits := make([]Lit, len(signals))
	for i, s := range signals {
		lits[i] = s.Lit()
	}
	return lits
}

func (d *Draft) expandRegister(register *Instance) {
	storage, name := register.Cell.Storage, register.State
	for pin, output := range register.Outputs {
		if !register.Cell.Outputs[pin].Inverted {
			name = cmp.Or(name, d.NameOf(output))
		}
	}
	state := d.NewSignal(cmp.Or(name, register.Name+"_state"))
	for pin, output := range register.Outputs {
		d.redrive(output, state.Lit().NotIf(register.Cell.Outputs[pin].Inverted))
	}
	force := func(control cells.Control) Signal {
		if !control.Present() {
			return None
		}
		return d.Control(register.Inputs[control.Pin].Lit().NotIf(control.ActiveLow))
	}
	latch := Latch{
		Output: state, Init: register.Init, Clear: force(storage.Clear), Preset: force(storage.Preset),
		Data: d.Plain(d.Table(append(litsOf(register.Inputs), state.Lit()), storage.Next.At)),
	}
	if storage.Clock.Present() && register.Inputs[storage.Clock.Pin] != None {
		latch.Clock, latch.Trigger = register.Inputs[storage.Clock.Pin], CellTrigger(register.Cell)
	}
	d.AddLatch(latch)
}

var oppositeTrigger = map[ports.Trigger]ports.Trigger{
	ports.Rising: ports.Falling, ports.Falling: ports.Rising, ports.High: ports.Low, ports.Low: ports.High,
}

// traceClock follows a latch's clock back through buffers, inverters and clock gates.
func (d *Draft) traceClock(latch *Latch) {
	enable := True
	for latch.Clock != None && d.Spend(1) {
		w := d.wires[d.resolve(latch.Clock)]
		if w.driver != cellOutput {
			break
		}
		gate := &d.instances[w.index]
		if gating := gate.Cell.Gating; gating != nil {
			latch.Clock, enable = gate.Inputs[gating.Clock], d.And(enable, d.gateEnable(gate))
		} else if gate.Cell.IsBuffer() {
			latch.Clock = gate.Inputs[0]
		} else if gate.Cell.IsInverter() {
			latch.Clock, latch.Trigger = gate.Inputs[0], oppositeTrigger[latch.Trigger]
		} else {
			break
		}
	}
	if enable != True {
		latch.Enable = d.Plain(enable)
	}
}

func (d *Draft) gateEnable(gate *Instance) Lit {
	gating := gate.Cell.Gating
	if gating.Test == cells.NoPin {
		return gate.Inputs[gating.Enable].Lit()
	}
	return d.Or(gate.Inputs[gating.Enable].Lit(), gate.Inputs[gating.Test].Lit())
}
