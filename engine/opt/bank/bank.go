// Package bank puts flip-flops that share a clock into the library's multi-bit cells, whose
// bits share the inverters behind the clock pin. No later pass touches such a cell.
package bank

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/cells"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/internal/sta/timing"
	"aigsh/engine/netlist"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// Options tunes Run.
type Options struct {
	Conditions estimate.Conditions
	Stimulus   *activity.Stimulus // nil for fair inputs
}

// Report says what Run did.
type Report struct {
	Cells, Registers int // the multi-bit cells that were added, and their bits
	Offered          int // the multi-bit cells of the library that may be used
}

// A bank is a multi-bit cell, wired as the registers that it stands for.
type bank struct {
	registers []int
	netlist.Instance
}

// Run returns n with multi-bit cells, if they lower its power. It leaves out those that would break the
// constraints, MaxDelayNS or a limit of the library, and the registers that are synchronisers, marked or named by constraints.
func Run(ctx context.Context, n *netlist.Netlist, opt Options) (*netlist.Netlist, Report, error) {
	opt.Conditions = opt.Conditions.OrDefault()
	offered := lists.Filter(n.Library.Usable(opt.Conditions.DontUse), func(c *cells.Cell) bool { return c.Kind == cells.MultiBit })
	slices.SortStableFunc(offered, func(a, b *cells.Cell) int {
		return cmp.Compare(clockEnergy(a, opt.Conditions, n.Library), clockEnergy(b, opt.Conditions, n.Library))
	})
	report := Report{Offered: len(offered)}
	if len(offered) == 0 {
		return n, report, nil
	}
	named := withStateNames(n)
	banks := inTime(ctx, named, propose(named, offered, opt.Conditions), opt.Conditions)
	if len(banks) == 0 {
		return n, report, ctx.Err()
	}
	banked, err := build(named, banks)
	power := func(n *netlist.Netlist) float64 {
		return estimate.NetlistPower(n, opt.Stimulus.OrDefault(n), opt.Conditions).TotalUW
	}
	if err != nil || power(banked) >= power(n) {
		return n, report, err
	}
	report.Cells, report.Registers = len(banks), len(n.Registers)-len(banked.Registers)
	return banked, report, ctx.Err()
}

// clockEnergy returns what a toggle of the clock costs for each bit of a cell.
func clockEnergy(cell *cells.Cell, conditions estimate.Conditions, lib *cells.Library) (pJ float64) {
	for i, pin := range cell.Inputs {
		if pin.Clock || i == netlist.ClockPin(cell) {
			pJ += float64((pin.CapacitancePF+conditions.WireLoadPF)*lib.Volts*lib.Volts/2) + pin.Energy.At(conditions.InputSlewNS, 0)
		}
	}
	return pJ / float64(cell.StoredBits())
}

// withStateNames names each register's output after it. A bit of a bank has no other name for a proof to pair it by.
func withStateNames(n *netlist.Netlist) *netlist.Netlist {
	named, taken := *n, ident.Set(slices.Concat(n.NetNames, n.Outputs))
	named.NetNames = slices.Clone(n.NetNames)
	for i, register := range n.Registers {
		if net := register.StateNet(); net != netlist.Open && !taken[n.Latches[i].Name] && !slices.Contains(n.OutputNets, net) {
			named.NetNames[net] = n.Latches[i].Name
		}
	}
	return &named
}

// propose fills cells, the most frugal first, with registers in their order, which keeps the bits of a word together.
func propose(n *netlist.Netlist, offered []*cells.Cell, conditions estimate.Conditions) (banks []bank) {
	const mostPassedOver = 64
	untouchable, named := clocking.Domains(convert.ToAIG(n)).Untouchable(), conditions.Constraints.NamedRegisters()
	byClock, names := map[netlist.Net][]int{}, ident.PoolOf(n.NetNames)
	for instance := range n.AllInstances() {
		names.Fresh(instance.Name)
	}
	for i, register := range n.Registers {
		if register.Cell.Kind == cells.FlipFlop && !untouchable[i] && !named[n.Latches[i].Name] {
			clock := register.In[netlist.ClockPin(register.Cell)]
			byClock[clock] = append(byClock[clock], i)
		}
	}
	for _, clock := range slices.Sorted(maps.Keys(byClock)) {
		for _, cell := range offered {
			var left []int
			for free := byClock[clock]; len(free) > 0; {
				near := free[:min(len(free), len(cell.Slices)+mostPassedOver)]
				b := fill(n, cell, near, conditions)
				if len(b.registers) < len(cell.Slices) {
					left, free = append(left, free[0]), free[1:]
					continue
				}
				b.Name = names.Fresh(n.Latches[b.registers[0]].Name + "_bank")
				banks, free = append(banks, b), free[len(b.registers):]
				copy(free, lists.Filter(near, func(i int) bool { return !slices.Contains(b.registers, i) }))
			}
			byClock[clock] = left
		}
	}
	return banks
}

// fill gives the bits of a cell to the first of some registers, and to those that can share it.
func fill(n *netlist.Netlist, cell *cells.Cell, free []int, conditions estimate.Conditions) bank {
	open := func(pins int) []netlist.Net { return slices.Repeat([]netlist.Net{netlist.Open}, pins) }
	b := bank{Instance: netlist.Instance{Cell: cell, In: open(len(cell.Inputs)), Out: open(len(cell.Outputs))}}
	for _, i := range free {
		register := &n.Registers[i]
		if len(b.registers) == len(cell.Slices) {
			break
		}
		if clockEnergy(cell, conditions, n.Library) < clockEnergy(register.Cell, conditions, n.Library) && b.wire(cell.Slices[len(b.registers)], register) {
			b.registers = append(b.registers, i)
		} else if len(b.registers) == 0 {
			break
		}
	}
	return b
}

// wire connects one bit as a register is connected, if it does the same and the pins that it shares agree.
func (b *bank) wire(bit cells.Slice, register *netlist.Instance) bool {
	own, theirs := bit.Cell.Storage, register.Cell.Storage
	if bit.Cell.Kind != cells.FlipFlop || own.Data == cells.NoPin || theirs.Data == cells.NoPin || theirs.Complemented || theirs.Clear.Present() && theirs.Preset.Present() {
		return false
	}
	in, out := slices.Clone(b.In), slices.Clone(b.Out)
	for _, pins := range [][2]cells.Control{{{Pin: own.Data}, {Pin: theirs.Data}}, {own.Clock, theirs.Clock}, {own.Clear, theirs.Clear}, {own.Preset, theirs.Preset}} {
		if !pins[0].Present() && !pins[1].Present() {
			continue
		}
		if !pins[0].Present() || !pins[1].Present() || pins[0].ActiveLow != pins[1].ActiveLow {
			return false
		}
		pin, net := &in[bit.Inputs[pins[0].Pin]], register.In[pins[1].Pin]
		if net == netlist.Open || *pin != netlist.Open && *pin != net {
			return false
		}
		*pin = net
	}
	for i, net := range register.Out {
		pin := slices.IndexFunc(bit.Cell.Outputs, func(o cells.Output) bool { return o.Inverted == register.Cell.Outputs[i].Inverted })
		if net == netlist.Open {
			continue
		}
		if pin < 0 {
			return false
		}
		out[bit.Outputs[pin]] = net
	}
	b.In, b.Out = in, out
	return true
}

func build(n *netlist.Netlist, banks []bank) (*netlist.Netlist, error) {
	return netlist.Merge(n, lists.Map(banks, func(b bank) []int { return b.registers }), lists.Map(banks, func(b bank) netlist.Instance { return b.Instance }))
}

// inTime keeps the banks that leave no limit more broken than it was. It halves each set that fails, for a while.
func inTime(ctx context.Context, n *netlist.Netlist, banks []bank, conditions estimate.Conditions) (kept []bank) {
	const mostTrials = 64
	lateNS, overload := faults(n, conditions)
	for trial, pending := 0, [][]bank{banks}; trial < min(len(pending), mostTrials) && ctx.Err() == nil; trial++ {
		set := pending[trial]
		if banked, err := build(n, slices.Concat(kept, set)); err == nil {
			if late, over := faults(banked, conditions); late <= lateNS && over <= overload {
				kept = append(kept, set...)
				continue
			}
		}
		if len(set) > 1 {
			pending = append(pending, set[:len(set)/2], set[len(set)/2:])
		}
	}
	return kept
}

func faults(n *netlist.Netlist, conditions estimate.Conditions) (lateNS, overload float64) {
	analysis := timing.Analyze(n, conditions.Timing(n.Library))
	lateNS = analysis.DelayNS - cmp.Or(conditions.MaxDelayNS, math.Inf(1))
	if analysis.Slacks != nil {
		lateNS = -analysis.Slacks.WorstNS
	}
	return max(0, lateNS), analysis.Overload()
}
