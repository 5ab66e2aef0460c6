package shell

// fileCommands read, write and make circuits, in the order that help lists them.
var fileCommands = []declaration{
	genCmd,
}
