package delay

import (
	"slices"
	"sync"

	"aigsh/engine/cells"
	"aigsh/internal/lists"
)

// Models makes the models of cells as they are first needed. Threads may share
// it, and its zero value is ready.
type Models struct{ byCell, derived sync.Map }

// Derived returns something else that is made of the same library. It is made once for each key, whose type must be the caller's own.
func Derived[Key comparable, T any](ms *Models, key Key, build func() T) T {
	once, _ := ms.derived.LoadOrStore(key, sync.OnceValue(build))
	return once.(func() T)()
}

// Of returns a model for each output of a cell. Those of a combinational cell have all
// its inputs. No path runs through an asynchronous clear or preset.
func (ms *Models) Of(cell *cells.Cell) []*Model {
	if known, found := ms.byCell.Load(cell); found {
		return known.([]*Model)
	}
	models := make([]*Model, len(cell.Outputs))
	for i, out := range cell.Outputs {
		out.Arcs = timedArcs(cell, &out)
		inputs := lists.Map(out.Arcs, func(arc cells.Arc) int { return arc.From })
		if cell.Kind == cells.Combinational {
			for input := range cell.Inputs {
				inputs = append(inputs, input)
			}
		}
		slices.Sort(inputs)
		models[i] = NewModel(&out, slices.Compact(inputs))
	}
	ms.byCell.Store(cell, models)
	return models
}

// timedArcs gives an output that has no arcs ones that take no time, so that paths go on.
func timedArcs(cell *cells.Cell, out *cells.Output) []cells.Arc {
	if len(out.Arcs) > 0 {
		return slices.DeleteFunc(slices.Clone(out.Arcs), func(arc cells.Arc) bool {
			return arc.Kind == cells.Asynchronous || cell.Gating != nil && arc.From != cell.Gating.Clock
		})
	}
	var arcs []cells.Arc
	switch {
	case cell.Storage != nil && cell.Storage.Clock.ActiveLow:
		arcs = []cells.Arc{{From: cell.Storage.Clock.Pin, Kind: cells.FallingClock}}
	case cell.Storage != nil:
		arcs = []cells.Arc{{From: cell.Storage.Clock.Pin, Kind: cells.RisingClock}}
	case cell.Gating != nil:
		arcs = []cells.Arc{{From: cell.Gating.Clock, Sense: cells.Positive}}
	case out.Floats != nil:
		for input := range cell.Inputs {
			arcs = append(arcs, cells.Arc{From: input})
		}
	}
	for i := range arcs {
		arcs[i].Delay = [2]*cells.Table{cells.Linear(0, 0), cells.Linear(0, 0)}
	}
	return arcs
}
