package circuits

import (
	"context"
	"fmt"

	"aigsh/engine/format"
	"aigsh/engine/fsm"
	"aigsh/engine/ports"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
)

type readOptions struct {
	paths []string
	format.Elaboration
}

var readCmd = core.Command[readOptions]{
	Name:    "read",
	Aliases: []string{"r"},
	Summary: "read a circuit: AIGER, BLIF, BENCH, PLA, EQN, KISS2, Verilog or Yosys's JSON",
	Details: `The extension gives the format, and failing that the content. Any file may be gzipped.
Hierarchy is flattened. For a netlist, or RTL with cells or macros in it, use read_library first.

Verilog may be in several files. What is beyond netlists, dataflow and plain registers
goes through Yosys, which must then be installed.

To force a format, use read_aiger, read_blif, read_bench, read_pla, read_eqn, read_kiss
or read_verilog.`,
	Example: "gen adder 4; write adder.blif; read adder.blif; print_stats",
	Flags: func(o *readOptions) []flag.Flag {
		return []flag.Flag{
			flag.Text(&o.Top, "top", "the top module"),
			flag.Texts(&o.Macros, "D", "define a macro").Called("NAME[=VALUE]"),
			flag.Texts(&o.Includes, "I", "look for included files here too").File().Called("FOLDER"),
			flag.Texts(&o.Parameters, "param", "set a parameter of the top module").Called("NAME=VALUE"),
			flag.Arguments(&o.paths, "FILE", "the circuit").File(),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o readOptions) error { return load(ctx, sh, o, format.Auto) },
}

// forcedRead declares read_NAME, which goes by neither extension nor content.
func forcedRead(name string, kind format.Kind) core.Declaration {
	return core.Command[string]{
		Name:    "read_" + name,
		Aliases: shortNames["read_"+name],
		Summary: "read a circuit as " + kind.String() + ", whatever the file's name",
		Example: "gen adder 4; write_" + name + " adder.txt; read_" + name + " adder.txt",
		Flags:   flag.OnlyFile("the circuit"),
		Run:     readAs(kind),
	}
}

func readAs(kind format.Kind) func(context.Context, *core.Shell, string) error {
	return func(ctx context.Context, sh *core.Shell, path string) error {
		return load(ctx, sh, readOptions{paths: []string{path}}, kind)
	}
}

func load(ctx context.Context, sh *core.Shell, o readOptions, kind format.Kind) error {
	circuit, table, err := readAll(ctx, sh, o, kind)
	if err != nil {
		return err
	}
	sh.Load(circuit)
	if table == nil {
		return nil
	}
	sh.SetDesign(sh.Design().WithTable(table))
	if open := table.OpenStates(); len(open) > 0 {
		sh.Notef("some inputs have no next state, first in %s; the circuit stops there until state_assign or stg_to_network fills them in", table.States[open[0]])
	}
	return nil
}

// Read reads a file and prints the reader's notes. It leaves the design alone.
func Read(ctx context.Context, sh *core.Shell, path string, kind format.Kind) (ports.Circuit, error) {
	circuit, _, err := readAll(ctx, sh, readOptions{paths: []string{path}}, kind)
	return circuit, err
}

func readAll(ctx context.Context, sh *core.Shell, o readOptions, kind format.Kind) (ports.Circuit, *fsm.Table, error) {
	circuit, table, notes, err := format.ReadWithTable(ctx, o.paths, kind, o.Elaboration, sh.Design().Library())
	for _, note := range notes {
		sh.Notef("%s", note)
	}
	return circuit, table, err
}

type writeOptions struct {
	path      string
	hierarchy bool
}

var writeCmd = core.Command[writeOptions]{
	Name:    "write",
	Aliases: []string{"w"},
	Summary: "write the circuit, in the format of the file's extension",
	Details: `The extensions are .aig, .aag, .blif, .bench, .pla, .eqn, .truth, .kiss2 and .v, each also with .gz.
A warning tells of whatever the format cannot hold. An old file is replaced only
once the new one is whole.

To force a format, use write_aiger, write_blif, write_bench, write_pla, write_eqn,
write_kiss, write_truth or write_verilog.`,
	Example: "gen adder 4; write adder.blif; write adder.aig.gz",
	Needs:   core.Circuit,
	Flags: func(o *writeOptions) []flag.Flag {
		return []flag.Flag{
			flag.Boolean(&o.hierarchy, "hierarchy", "write a netlist as Verilog, with a module for each instance of the source"),
			flag.FileArgument(&o.path, "FILE", "where to write"),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o writeOptions) error {
		if !o.hierarchy {
			return writeAs(format.Auto)(ctx, sh, o.path)
		}
		n, err := sh.Netlist()
		if err != nil {
			return fmt.Errorf("write -hierarchy: %w", err)
		}
		warnings, err := format.WriteHierarchy(ctx, o.path, n, sh.Design().Original().Ports().Source)
		return noteWritten(sh, o.path, warnings, err)
	},
}

// shortNames are those that SIS and ABC give to the commands of one format.
var shortNames = map[string][]string{"read_blif": {"rl"}, "write_blif": {"wl"}}

// forcedWrite declares write_NAME, which ignores the extension.
func forcedWrite(name string, kind format.Kind) core.Declaration {
	return core.Command[string]{
		Name:    "write_" + name,
		Aliases: shortNames["write_"+name],
		Summary: "write the circuit as " + kind.String() + ", whatever the file's name",
		Example: "gen adder 4; write_" + name + " adder.txt",
		Needs:   core.Circuit,
		Flags:   flag.OnlyFile("where to write"),
		Run:     writeAs(kind),
	}
}

func writeAs(kind format.Kind) func(context.Context, *core.Shell, string) error {
	return func(ctx context.Context, sh *core.Shell, path string) error {
		warnings, err := format.WriteWithTable(ctx, path, kind, sh.Design().Circuit(), sh.Design().Table())
		return noteWritten(sh, path, warnings, err)
	}
}

func noteWritten(sh *core.Shell, path string, warnings []string, err error) error {
	if err != nil {
		return err
	}
	for _, warning := range warnings {
		sh.Warnf("%s: %s", path, warning)
	}
	sh.NoteWritten(path)
	return nil
}
