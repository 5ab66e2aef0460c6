package shell

// proofCommands prove and refute, in the order that help lists them.
var proofCommands = []declaration{}
