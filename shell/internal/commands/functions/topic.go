// Package functions has the commands on what a circuit computes, whatever its structure, under ABC's names.
package functions

import "aigsh/shell/internal/core"

// Topic lists the commands, in the order of help.
var Topic = core.Topic{Key: "functions", Title: "Decision diagrams and Boolean functions", Commands: core.Entries(
	bddCmd, reorderCmd, showBDDCmd, muxesCmd,
	printCofactorsCmd, cofCmd, printSupportCmd, printUnateCmd, printSymmetryCmd, printDSDCmd, dsdCmd,
)}
