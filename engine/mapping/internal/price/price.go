// Package price puts area and power on one scale, so that covering and sizing
// each exist once for both.
package price

import (
	"aigsh/engine/cells"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/sta/timing"
)

// List says what things cost, in units of area or in µW.
type List struct {
	estimate.Conditions
	Timing  timing.Conditions
	PerArea float64
	PerUW   float64 // of leakage
	PerPJ   float64 // spent once a cycle
	PerPF   float64 // toggled once a cycle
}

// areaShare is what the area of the smallest cell costs, when power is the cost,
// as a share of toggling its input in every cycle. Area means wire, and without
// a price idle logic would grow without bound.
const areaShare = 0.2

// For returns the prices for minimizing cost with those cells. Delay is bought with area.
func For(cost estimate.Cost, usable []*cells.Cell, lib *cells.Library, cond estimate.Conditions) List {
	list := List{Conditions: cond, Timing: cond.Timing(lib), PerArea: 1}
	list.WireLoadPF = list.Timing.WireLoadPF
	if cost != estimate.Power {
		return list
	}
	list.PerUW, list.PerPJ = 1, cond.FrequencyMHz
	list.PerPF = list.PerPJ * lib.Volts * lib.Volts / 2
	smallest := cells.Smallest(usable, func(c *cells.Cell) bool { return c.IsGate() && len(c.Inputs) > 0 && c.Area > 0 })
	if smallest != nil {
		list.PerArea = areaShare * list.PerPF * (smallest.Inputs[0].CapacitancePF + list.WireLoadPF) / smallest.Area
	}
	return list
}

// Cell returns what a cell costs even if nothing toggles. It is never nothing,
// or a library without areas would get cells that serve no purpose.
func (l List) Cell(cell *cells.Cell) float64 {
	const least = 1e-6
	return max(float64(l.PerArea*cell.Area)+float64(l.PerUW*cell.LeakageUW), least*float64(1+len(cell.Inputs)))
}
