package shell

// aigCommands restructure an AIG, in the order that help lists them.
var aigCommands = []declaration{
	strashCmd,
	balanceCmd,
	rewriteCmd,
	refactorCmd,
	resubCmd,
	rwzCmd,
	rfzCmd,
	rszCmd,
}
