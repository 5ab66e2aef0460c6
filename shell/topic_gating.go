package shell

// gatingCommands stop the clocks of idle registers, in the order that help lists them.
var gatingCommands = []declaration{clockGateCmd, findTriggersCmd, checkTriggerCmd}
