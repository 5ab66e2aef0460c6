package shell

import (
	"context"

	"aigsh/engine/format"
)

var writeCmd = command[fileOptions]{
	name:    "write",
	aliases: []string{"w"},
	summary: "write the circuit, in the format of the file's extension",
	details: `The extensions are .aig, .aag, .blif, .bench, .pla, .eqn, .truth and .v, each also with .gz.
A warning tells of whatever the format cannot hold. An old file is replaced only
once the new one is whole.

To force a format, use write_aiger, write_blif, write_bench, write_pla, write_eqn,
write_truth or write_verilog.`,
	example: "gen adder 4; write adder.blif; write adder.aig.gz",
	needs:   aNetwork,
	flags:   writeFlags,
	run:     writeAs(format.Auto),
}

// forcedWrite declares write_NAME, which ignores the extension.
func forcedWrite(name string, kind format.Kind) declaration {
	return command[fileOptions]{
		name:    "write_" + name,
		summary: "write the circuit as " + kind.String() + ", whatever the file's name",
		example: "gen adder 4; write_" + name + " adder.txt",
		needs:   aNetwork,
		flags:   writeFlags,
		run:     writeAs(kind),
	}
}

func writeFlags(o *fileOptions) []flag {
	return []flag{fileArgument(&o.path, "FILE", "where to write")}
}

func writeAs(kind format.Kind) func(context.Context, *Shell, fileOptions) error {
	return func(_ context.Context, sh *Shell, o fileOptions) error {
		warnings, err := format.Write(o.path, kind, sh.design.Circuit())
		if err != nil {
			return err
		}
		for _, warning := range warnings {
			sh.warnf("%s: %s", o.path, warning)
		}
		return nil
	}
}
