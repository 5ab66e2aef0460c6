// Package power has the commands that describe activity, and estimate and simulate with it.
package power

import "aigsh/shell/internal/core"

// Topic lists the commands, in the order of help.
var Topic = core.Topic{Key: "activity", Title: "Activity and power", Commands: core.Entries(
	readActivityCmd, setActivityCmd, printActivityCmd, writeActivityCmd, printPowerCmd, printPeakCmd, readSDFCmd, simCmd,
)}
