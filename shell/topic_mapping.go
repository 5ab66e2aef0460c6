package shell

// mappingCommands make and improve netlists, in the order that help lists them.
var mappingCommands = []declaration{
	printTimingCmd,
	unmapCmd,
}
