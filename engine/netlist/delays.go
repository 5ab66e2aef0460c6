package netlist

// Path is the way from an input of an instance to one of its outputs.
type Path struct {
	Instance      *Instance // in the netlist's own Gates or Registers
	Input, Output int
}

// PathDelay is what an annotation says of a Path. Times are in ns, and are
// the mean of the rising and the falling edge.
type PathDelay struct {
	Replaces bool    // whether CellNS stands in place of the library's delay
	CellNS   float64 // through the cell
	ExtraNS  float64 // on top of either: the wire to the input, and increments
}

// Delays annotates one netlist with delays from a layout tool.
type Delays struct {
	Of    *Netlist
	Paths map[Path]PathDelay
}

// Apply returns the delay of a path for which the library gives libraryNS.
func (d *Delays) Apply(path Path, libraryNS float64) float64 {
	annotated := d.Paths[path]
	if annotated.Replaces {
		libraryNS = annotated.CellNS
	}
	return max(libraryNS+annotated.ExtraNS, 0)
}
