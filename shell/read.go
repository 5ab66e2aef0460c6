package shell

import (
	"context"

	"aigsh/engine/format"
	"aigsh/engine/ports"
)

type fileOptions struct{ path string }

var readCmd = command[fileOptions]{
	name:    "read",
	aliases: []string{"r"},
	summary: "read a circuit: AIGER, BLIF, BENCH, PLA, EQN or Verilog",
	details: `The extension gives the format, and failing that the content. Any file may be gzipped.
Hierarchy is flattened. For a netlist of cells, use read_library first.

To force a format, use read_aiger, read_blif, read_bench, read_pla, read_eqn or read_verilog.`,
	example: "gen adder 4; write adder.blif; read adder.blif; print_stats",
	flags:   readFlags,
	run:     readAs(format.Auto),
}

// forcedRead declares read_NAME, which goes by neither extension nor content.
func forcedRead(name string, kind format.Kind) declaration {
	return command[fileOptions]{
		name:    "read_" + name,
		summary: "read a circuit as " + kind.String() + ", whatever the file's name",
		example: "gen adder 4; write_" + name + " adder.txt; read_" + name + " adder.txt",
		flags:   readFlags,
		run:     readAs(kind),
	}
}

func readFlags(o *fileOptions) []flag { return []flag{fileArgument(&o.path, "FILE", "the circuit")} }

func readAs(kind format.Kind) func(context.Context, *Shell, fileOptions) error {
	return func(ctx context.Context, sh *Shell, o fileOptions) error {
		circuit, err := sh.readCircuit(ctx, o.path, kind)
		if err == nil {
			sh.load(circuit)
		}
		return err
	}
}

// readCircuit reads a file and prints the reader's notes. It leaves the design alone.
func (sh *Shell) readCircuit(ctx context.Context, path string, kind format.Kind) (ports.Circuit, error) {
	circuit, notes, err := format.Read(ctx, path, kind, sh.design.Library())
	for _, note := range notes {
		sh.notef("%s", note)
	}
	return circuit, err
}
