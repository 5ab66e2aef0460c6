package shell

// mappingCommands make and improve netlists, in the order that help lists them.
var mappingCommands = []declaration{
	readLibraryCmd,
	printLibraryCmd,
	writeLibraryCmd,
	writeSCLCmd,
	dchCmd,
	mapCmd,
	bufferCmd,
	upsizeCmd,
	dnsizeCmd,
	ifCmd,
	aig2netCmd,
	nnigCmd,
	printTimingCmd,
	printGatesCmd,
	unmapCmd,
}
