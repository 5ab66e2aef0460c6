package ports

// Latch is one bit of state, named by its output.
type Latch struct {
	Name    string
	Init    Init
	Trigger Trigger

	// Clock names a control or, failing that, a source. It is empty where
	// the file had one unnamed clock for all.
	Clock string
	// Enable names the control of a clock gate: the latch is clocked only in
	// cycles in which that control is 1. It is empty for a free-running clock.
	Enable string
	// Clear and Preset name controls that force the latch to 0 or to 1 while
	// they are 1, whatever the clock does. Clear wins.
	Clear, Preset string
}

// Init is a latch's value at reset. The numbers are BLIF's.
type Init uint8

// The values at reset.
const (
	Zero Init = iota
	One
	DontCare
	Unknown
)

// Trigger says when a latch takes its data.
type Trigger uint8

// The triggers. High and Low are level-sensitive.
const (
	Implicit Trigger = iota // once a cycle; the file did not say how
	Rising
	Falling
	High
	Low
	Asynchronous
)

// Plain reports whether the latch simply stores its data in every cycle.
func (l Latch) Plain() bool { return l.Enable == "" && l.Clear == "" && l.Preset == "" }

// ClockInputs returns the inputs that clock latches, in their order.
func (b *Boundary) ClockInputs() (clocks []string) {
	clocking := map[string]bool{}
	for _, latch := range b.Latches {
		clocking[latch.Clock] = true
	}
	for _, name := range b.Inputs {
		if clocking[name] {
			clocks = append(clocks, name)
		}
	}
	return clocks
}
