// Package sis has the commands on sums of products, most of them named as in SIS.
package sis

import "aigsh/shell/internal/core"

// Topic lists the commands, in the order of help.
var Topic = core.Topic{Key: "sis", Title: "Two-level and multi-level logic", Amendments: amendments, Commands: append(core.Entries(
	collapseCmd, espressoCmd,
	sweepCmd, eliminateCmd, simplifyCmd, fullSimplifyCmd, mfsCmd, fxCmd, gkxCmd, gcxCmd, factorCmd, decompCmd, techDecompCmd,
	reduceDepthCmd, redRemovalCmd,
	printCmd, printFactorCmd, printKernelCmd, printKmapCmd, showKmapCmd, printDontCaresCmd,
), spellings...)}
