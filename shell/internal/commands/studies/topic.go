// Package studies has the commands that repeat the experiments of the methods' sources.
package studies

import "aigsh/shell/internal/core"

// Topic lists the commands, in the order of help.
var Topic = core.Topic{Key: "studies", Title: "Repeat published experiments", Commands: core.Entries(
	studyConesCmd, studyEstimatesCmd, printEstimatesCmd,
)}
