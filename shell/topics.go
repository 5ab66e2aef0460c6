package shell

import (
	"slices"

	"aigsh/engine/format"
)

// A heading is one part of help and of the manual. The scripts that name its key follow its commands.
type heading struct {
	key, title string
	commands   []declaration
}

// headings lists every command, in the order of help.
func headings() []heading {
	return []heading{
		{"files", "Files and circuits", slices.Concat(
			[]declaration{readCmd, writeCmd, genCmd, coneCmd},
			eachFormat(forcedRead), []declaration{readTruthCmd},
			eachFormat(forcedWrite), []declaration{forcedWrite("truth", format.Truth)},
		)},
		{"activity", "Activity and power", []declaration{
			readActivityCmd, setActivityCmd, printActivityCmd, writeActivityCmd, printPowerCmd, readSDFCmd, simCmd,
		}},
		{"aig", "AIG passes", []declaration{
			strashCmd, balanceCmd, rewriteCmd, refactorCmd, resubCmd, rwzCmd, rfzCmd, rszCmd,
		}},
		{"search", "Search for power, delay or area", []declaration{
			optPowerCmd, optDelayCmd, optAreaCmd, paretoCmd, reswitchCmd, conesCmd, applyCmd,
		}},
		{"sis", "Two-level and multi-level logic", []declaration{
			collapseCmd, espressoCmd,
			sweepCmd, eliminateCmd, simplifyCmd, fullSimplifyCmd, mfsCmd, fxCmd, gkxCmd, gcxCmd, factorCmd, decompCmd, techDecompCmd,
			printCmd, printFactorCmd, printKernelCmd, printKmapCmd,
		}},
		{"mapping", "Mapping and netlists", []declaration{
			readLibraryCmd, printLibraryCmd, writeLibraryCmd, writeSCLCmd,
			dchCmd, mapCmd, bufferCmd, upsizeCmd, dnsizeCmd, ifCmd, aig2netCmd, nnigCmd,
			printTimingCmd, printGatesCmd, unmapCmd,
		}},
		{"proof", "Proof", []declaration{
			cecCmd, dsecCmd, fraigCmd, scorrCmd, miterCmd, satCmd, bmcCmd, pdrCmd, writeCNFCmd,
		}},
		{"gating", "Clock gating", []declaration{clockGateCmd, findTriggersCmd, checkTriggerCmd}},
		{"looking", "Looking at a design", []declaration{
			printStatsCmd, printIOCmd, printNodesCmd, printLevelCmd, printFanioCmd, printTruthCmd, showCmd, explainCmd, reportCmd,
		}},
		{"shell", "The shell", []declaration{
			helpCmd, tutorialCmd, sourceCmd, aliasCmd, unaliasCmd, setCmd, echoCmd, timeCmd, historyCmd,
			undoCmd, redoCmd, saveCmd, loadCmd, printSavedCmd, repeatCmd, quitCmd,
		}},
		{"abc", "ABC's spellings, as Yosys writes them", abcSpellings},
	}
}

// eachFormat declares a command for each format that can be both read and written by name.
func eachFormat(declare func(name string, kind format.Kind) declaration) []declaration {
	return []declaration{
		declare("aiger", format.AIGER), declare("blif", format.BLIF), declare("bench", format.BENCH),
		declare("pla", format.PLA), declare("eqn", format.EQN), declare("verilog", format.Verilog),
	}
}
