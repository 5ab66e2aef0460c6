package netlist

import "aigsh/engine/cells"

// ClockPin returns the clock input of a register or clock gate, and
// cells.NoPin for other cells.
func ClockPin(cell *cells.Cell) int {
	switch {
	case cell.Storage != nil:
		return cell.Storage.Clock.Pin
	case cell.Gating != nil:
		return cell.Gating.Clock
	}
	return cells.NoPin
}

// ClockPath is the way of the clock to one register.
type ClockPath struct {
	Root     Net   // where buffers, inverters and clock gates end; Open for the unnamed clock
	Inverted bool  // by an odd number of inverters
	Gates    []int // the clock gates passed, as indexes in Netlist.Gates, nearest first
}

// ClockPaths traces the clock of each register back to its root.
func (n *Netlist) ClockPaths() []ClockPath {
	paths, drivers := make([]ClockPath, len(n.Registers)), n.Drivers()
	for i := range n.Registers {
		path := ClockPath{Root: n.Registers[i].clockNet()}
		for path.Root != Open && drivers[path.Root] != NoGate {
			index := int(drivers[path.Root])
			gate := &n.Gates[index]
			from, passes := gate.clockFrom()
			if !passes {
				break
			}
			if gate.Cell.Gating != nil {
				path.Gates = append(path.Gates, index)
			}
			path.Root, path.Inverted = from, path.Inverted != gate.Cell.IsInverter()
		}
		paths[i] = path
	}
	return paths
}

// ClockNets marks the nets of the clock network: those that lead, through
// nothing but buffers, inverters and clock gates, to a clock pin.
func (n *Netlist) ClockNets() []bool {
	clocks := make([]bool, n.NumNets())
	mark := func(net Net) {
		if net >= FirstNet {
			clocks[net] = true
		}
	}
	for instance := range n.Instances() {
		mark(instance.clockNet())
	}
	for i := len(n.Gates) - 1; i >= 0 && len(n.Registers) > 0; i-- {
		gate := &n.Gates[i]
		if from, passes := gate.clockFrom(); passes && gate.Out[0] != Open && clocks[gate.Out[0]] {
			mark(from)
		}
	}
	return clocks
}

func (instance *Instance) clockNet() Net {
	if pin := ClockPin(instance.Cell); pin != cells.NoPin {
		return instance.In[pin]
	}
	return Open
}

// clockFrom returns the net whose clock the gate would pass on.
func (instance *Instance) clockFrom() (from Net, passes bool) {
	switch cell := instance.Cell; {
	case cell.Gating != nil:
		return instance.clockNet(), true
	case cell.IsBuffer() || cell.IsInverter():
		return instance.In[0], true
	}
	return Open, false
}

// StateNet returns the net on which a register shows its state uninverted, or Open.
func (instance *Instance) StateNet() Net {
	for i, net := range instance.Out {
		if net != Open && !instance.Cell.Outputs[i].Inverted {
			return net
		}
	}
	return Open
}
