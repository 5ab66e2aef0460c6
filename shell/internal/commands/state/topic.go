// Package state has the commands that change what a circuit's registers hold: retiming, and state machines.
package state

import "aigsh/shell/internal/core"

// Topic lists the commands, in the order of help.
var Topic = core.Topic{Key: "state", Title: "Retiming and state machines", Commands: core.Entries(
	retimeCmd, dretimeCmd, recodeCmd,
	stgExtractCmd, printSTGCmd, showSTGCmd, stateMinimizeCmd, stateAssignCmd, oneHotCmd, stgToNetworkCmd,
	reachCmd, framesCmd,
)}
