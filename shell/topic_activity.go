package shell

// activityCommands describe the inputs and estimate power, in the order that help lists them.
var activityCommands = []declaration{
	readActivityCmd, setActivityCmd, printActivityCmd, writeActivityCmd, printPowerCmd, readSDFCmd, simCmd,
}
