package shell

// sisCommands work on sums of products, in the order that help lists them.
var sisCommands = []declaration{
	collapseCmd, espressoCmd,
	sweepCmd, eliminateCmd, simplifyCmd, fullSimplifyCmd, mfsCmd, fxCmd, gkxCmd, gcxCmd, factorCmd, decompCmd, techDecompCmd,
	printCmd, printFactorCmd, printKernelCmd, printKmapCmd,
}
