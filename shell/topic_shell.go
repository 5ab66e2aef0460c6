package shell

// shellCommands run the shell itself, in the order that help lists them.
var shellCommands = []declaration{
	helpCmd,
	tutorialCmd,
	sourceCmd,
	aliasCmd,
	unaliasCmd,
	setCmd,
	echoCmd,
	timeCmd,
	historyCmd,
	undoCmd,
	redoCmd,
	saveCmd,
	loadCmd,
	printSavedCmd,
	repeatCmd,
	quitCmd,
}
