// Package netlists has the commands on cell libraries, mapping and mapped netlists.
package netlists

import "aigsh/shell/internal/core"

// Topic lists the commands, in the order of help.
var Topic = core.Topic{Key: "mapping", Title: "Mapping and netlists", Commands: core.Entries(
	readLibraryCmd, printLibraryCmd, writeLibraryCmd, writeSCLCmd,
	dchCmd, mapCmd, bufferCmd, upsizeCmd, dnsizeCmd, ifCmd, aig2netCmd, nnigCmd,
	printCutsCmd, showCutCmd, printMatchesCmd, showCoverCmd,
	readSDCCmd, writeSDCCmd, readSPEFCmd, printTimingCmd, printGatesCmd, unmapCmd,
)}
