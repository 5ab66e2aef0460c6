package shell

// proofCommands prove and refute, in the order that help lists them.
var proofCommands = []declaration{
	cecCmd,
	dsecCmd,
	fraigCmd,
	scorrCmd,
	miterCmd,
	satCmd,
	bmcCmd,
	pdrCmd,
	writeCNFCmd,
}
