package shell

import "aigsh/engine/format"

// fileCommands read, write and make circuits, in the order that help lists them.
var fileCommands = []declaration{
	readCmd,
	writeCmd,
	genCmd,
	coneCmd,
	forcedRead("aiger", format.AIGER),
	forcedRead("blif", format.BLIF),
	forcedRead("bench", format.BENCH),
	forcedRead("pla", format.PLA),
	forcedRead("eqn", format.EQN),
	forcedRead("verilog", format.Verilog),
	readTruthCmd,
	forcedWrite("aiger", format.AIGER),
	forcedWrite("blif", format.BLIF),
	forcedWrite("bench", format.BENCH),
	forcedWrite("pla", format.PLA),
	forcedWrite("eqn", format.EQN),
	forcedWrite("verilog", format.Verilog),
	forcedWrite("truth", format.Truth),
}
