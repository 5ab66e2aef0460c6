package shell

// mappingCommands make and improve netlists, in the order that help lists them.
var mappingCommands = []declaration{
	readLibraryCmd,
	writeLibraryCmd,
	writeSCLCmd,
	dchCmd,
	mapCmd,
	ifCmd,
	printTimingCmd,
	unmapCmd,
}
