// Package circuits has the commands that read, write and make circuits.
package circuits

import (
	"slices"

	"aigsh/engine/format"
	"aigsh/shell/internal/core"
)

// Topic lists the commands, in the order of help.
var Topic = core.Topic{Key: "files", Title: "Files and circuits", Commands: slices.Concat(
	core.Entries(readCmd, writeCmd, genCmd, coneCmd, printHierarchyCmd),
	eachFormat(forcedRead), core.Entries(readTruthCmd),
	eachFormat(forcedWrite), core.Entries(forcedWrite("truth", format.Truth)),
)}

// eachFormat declares a command for each format that can be both read and written by name.
func eachFormat(declare func(name string, kind format.Kind) core.Declaration) []*core.Entry {
	return core.Entries(
		declare("aiger", format.AIGER), declare("blif", format.BLIF), declare("bench", format.BENCH),
		declare("pla", format.PLA), declare("eqn", format.EQN), declare("verilog", format.Verilog), declare("kiss", format.KISS),
	)
}
