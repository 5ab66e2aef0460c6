// Package abc runs the scripts that were written for ABC, with the effect that their authors wanted.
//
// Tables hold the flags that ABC gives to the commands that we share, and the commands that it alone has.
// Only what no sequence of our commands can say is code.
package abc

import (
	"slices"
	"strings"

	"aigsh/shell/internal/core"
	"aigsh/shell/internal/dialect"
)

const tool = "ABC"

// Topic lists the commands, in the order of help.
var Topic = core.Topic{
	Key: "abc", Title: "ABC's spellings",
	Commands: slices.Concat(
		dialect.Declare(tool, spellings...),
		core.Entries(
			fraigStoreCmd, fraigRestoreCmd, fraigCleanCmd, renodeCmd, lutpackCmd, dressCmd, moveNamesCmd,
			scleanupCmd, zeroCmd, undcCmd, initCmd, combCmd, printLatchCmd,
			readConstrCmd, readLUTCmd, printLUTCmd, readBoxCmd, writeHierarchyCmd, logicCmd, unsetCmd, emptyCmd,
			getCmd, putCmd, readAsideCmd, writeAsideCmd, saveAsideCmd, loadAsideCmd, asideStatsCmd, cecCmd, deepsynCmd,
		),
		dialect.Declare(tool, asideSpellings...),
		dialect.Declare(tool, startupFlows...),
	),
	Amendments: slices.Concat(styleAmendments, dialect.Amend(tool, slices.Concat(sharedFlags, codedFlags, shortNameRows())...)),
}

type (
	row      = dialect.Row
	meanings = []dialect.Meaning
	refusals = []dialect.Refusal
)

// passedOn lists flags that mean the same to the command that takes the step.
func passedOn(letters ...string) (same meanings) {
	for _, letter := range letters {
		as := "-" + strings.Replace(letter, ":", " $", 1)
		same = append(same, dialect.Meaning{Letter: letter, As: as, Help: "as in ABC"})
	}
	return same
}

// with returns a list of meanings with more at its end.
func with(first meanings, more ...dialect.Meaning) meanings { return slices.Concat(first, more) }
