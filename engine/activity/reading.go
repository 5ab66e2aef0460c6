package activity

import "aigsh/engine/ports"

// Request tells the reader of an activity file what to look for.
type Request struct {
	Circuit *ports.Boundary

	// The user's overrides; what is left empty is found from the file.
	Scope    string  // the instance of the circuit, as "tb/dut" or "tb.dut"
	Clock    string  // a signal in or above that scope, or a full path
	PeriodNS float64 // the length of a cycle, in place of a clock

	// AssumedPeriodNS is the length of a cycle in a file that has only totals
	// and shows no clock.
	AssumedPeriodNS float64
}

// Reading is what an activity file says about a circuit.
type Reading struct {
	Profile *Profile // under the circuit's own names

	Scope    string
	Clock    string  // the signal that marked the cycles, if one did
	PeriodNS float64 // the period that marked them, if one did
	Cycles   int     // 0 for a file that has rates only
	Unknowns int     // matched signals that were X or Z at some time
}

// Net is the activity of one named wire, as files list it.
type Net struct {
	Name string
	Signal
}

// Clock is the behaviour of a free-running clock.
func Clock() Signal { return Signal{0.5, 2} }
