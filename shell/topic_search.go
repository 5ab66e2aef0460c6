package shell

// searchCommands trade power, delay and area under limits, in the order that help lists them.
var searchCommands = []declaration{optPowerCmd, optDelayCmd, optAreaCmd, paretoCmd, reswitchCmd, conesCmd, applyCmd}
