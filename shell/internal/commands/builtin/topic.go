// Package builtin has the commands that work on the shell itself.
package builtin

import "aigsh/shell/internal/core"

// Topic lists the commands, in the order of help.
var Topic = core.Topic{Key: "shell", Title: "The shell", Commands: core.Entries(
	helpCmd, tutorialCmd, sourceCmd, aliasCmd, unaliasCmd, setCmd, echoCmd, timeCmd, historyCmd, lsCmd, cdCmd,
	undoCmd, redoCmd, saveCmd, loadCmd, printSavedCmd, repeatCmd, quitCmd,
)}
