package teaching

import "aigsh/engine/cells"

// Every clocked cell has its clock first and its data second.
const (
	clockPin = iota
	dataPin
)

var (
	flipFlops = []family{
		{"DFF", "CK D", "Q", 16, 0.9, 20, []int{1, 2}},
		{"DFFR", "CK D RN", "Q", 20, 0.9, 22, []int{1}},
		{"DFFS", "CK D SN", "Q", 20, 0.9, 22, []int{1}},
		{"DFFRS", "CK D RN SN", "Q", 24, 0.9, 24, []int{1}},
	}
	latch     = family{"LATCH", "G D", "Q", 12, 0.9, 16, []int{1}}
	clockGate = family{"CLKGATE", "CK E", "GCK", 15, 1.5, 12, []int{1, 4}}
)

func clockedCells() []*cells.Cell {
	var all []*cells.Cell
	for _, f := range flipFlops {
		for _, drive := range f.drives {
			all = append(all, f.storage(cells.FlipFlop, drive))
		}
	}
	all = append(all, latch.storage(cells.Latch, 1))
	for _, drive := range clockGate.drives {
		cell := clockGate.clocked(cells.ClockGate, drive)
		cell.Gating = &cells.Gating{Clock: clockPin, Enable: dataPin, Test: cells.NoPin}
		clockGate.connect(&cell.Outputs[0], cells.Arc{From: clockPin, Sense: cells.Positive}, drive, 1)
		all = append(all, cell)
	}
	return all
}

// clocked returns a cell whose clock pin burns energy on every edge, as the
// inverters behind it do, whether or not the data changes.
func (f *family) clocked(kind cells.Kind, drive int) *cells.Cell {
	cell := f.shell(drive, 1)
	cell.Kind = kind
	clock, data := &cell.Inputs[clockPin], &cell.Inputs[dataPin]
	clock.Clock, clock.Energy = true, cells.Linear(unitEnergy*f.parasitic, 0)
	data.Energy = cells.Linear(unitEnergy*f.parasitic/4, 0)
	data.Setup = [2]*cells.Table{cells.Linear(setupNS, 0), cells.Linear(setupNS, 0)}
	return cell
}

func (f *family) storage(kind cells.Kind, drive int) *cells.Cell {
	cell := f.clocked(kind, drive)
	cell.Storage = &cells.Storage{
		Clock:  cells.Control{Pin: clockPin},
		Clear:  cells.Control{Pin: cell.Input("RN"), ActiveLow: true},
		Preset: cells.Control{Pin: cell.Input("SN"), ActiveLow: true},
		Data:   dataPin,
		Next:   cells.Variable(dataPin, len(cell.Inputs)+1),
	}
	q := &cell.Outputs[0]
	f.connect(q, cells.Arc{From: clockPin, Kind: cells.RisingClock}, drive, 1)
	if kind == cells.Latch {
		f.connect(q, cells.Arc{From: dataPin, Sense: cells.Positive}, drive, 1)
	}
	if clear := cell.Storage.Clear; clear.Present() {
		f.connect(q, cells.Arc{From: clear.Pin, Kind: cells.Asynchronous, Sense: cells.Positive}, drive, 1)
	}
	if preset := cell.Storage.Preset; preset.Present() {
		f.connect(q, cells.Arc{From: preset.Pin, Kind: cells.Asynchronous, Sense: cells.Negative}, drive, 1)
	}
	return cell
}
