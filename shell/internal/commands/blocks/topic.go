// Package blocks has the commands that finish a whole block for layout.
package blocks

import "aigsh/shell/internal/core"

// Topic lists the commands, in the order of help.
var Topic = core.Topic{Key: "blocks", Title: "Whole blocks", Commands: core.Entries(expectWiresCmd, bankRegistersCmd, tieOffCmd, signoffCmd)}
