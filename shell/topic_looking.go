package shell

// lookingCommands show a design and change nothing, in the order that help lists them.
var lookingCommands = []declaration{
	printStatsCmd, printIOCmd, printNodesCmd, printLevelCmd, printFanioCmd, printTruthCmd, showCmd, explainCmd, reportCmd,
}
