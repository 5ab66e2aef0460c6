// Package format reads and writes files by name. It picks the format by
// extension or content, sees through gzip, and replaces a file only once the
// new one is whole. Each format has a package of its own below this one, for
// content that is in no file.
package format

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"aigsh/engine/cells"
	"aigsh/engine/format/aiger"
	"aigsh/engine/format/bench"
	"aigsh/engine/format/blif"
	"aigsh/engine/format/eqn"
	"aigsh/engine/format/pla"
	"aigsh/engine/format/truthtable"
	"aigsh/engine/format/verilog"
	"aigsh/engine/logic"
	"aigsh/engine/ports"
	"aigsh/internal/files"
	"aigsh/internal/lists"
)

// Kind is a format of circuits.
type Kind uint8

// The formats of circuits.
const (
	Auto       Kind = iota // whichever the extension or the content shows
	AIGER                  // read in both encodings; written in binary, unless the name ends in .aag
	ASCIIAIGER             // read in both encodings too
	BLIF
	BENCH
	PLA
	EQN
	Verilog
	Truth     // a truth table for each output, a line each
	YosysJSON // what Yosys's write_json writes; only read
	KISS      // a state table in KISS2
)

type (
	reader func(name string, data []byte, lib *cells.Library) (ports.Circuit, []string, error)
	writer func(w io.Writer, circuit ports.Circuit) ([]string, error)
)

type codec struct {
	name       string
	extensions []string // the usual one first
	read       reader
	write      writer
}

var codecs = [...]codec{
	Auto:       {name: "any format"},
	AIGER:      {"AIGER", []string{".aig", ".aiger"}, withoutLibrary(aiger.Read), aigerWriter(aiger.Binary)},
	ASCIIAIGER: {"ASCII AIGER", []string{".aag"}, withoutLibrary(aiger.Read), aigerWriter(aiger.ASCII)},
	BLIF:       {"BLIF", []string{".blif", ".eblif"}, readBLIF, blif.Write},
	BENCH:      {"BENCH", []string{".bench"}, withoutLibrary(bench.Read), bench.Write},
	PLA:        {"PLA", []string{".pla"}, withoutLibrary(pla.Read), pla.Write},
	EQN:        {"EQN", []string{".eqn"}, withoutLibrary(eqn.Read), eqn.Write},
	Verilog:    {"Verilog", []string{".v", ".sv", ".vg", ".gv"}, verilog.Read, verilog.Write},
	Truth:      {"truth tables", []string{".truth"}, withoutLibrary(readTruth), truthtable.Write},
	YosysJSON:  {"Yosys's JSON", []string{".json"}, readJSON, nil},
	KISS:       {"KISS2", []string{".kiss2", ".kiss"}, readKISS, nil}, // WriteWithTable writes it
}

func (k Kind) String() string { return codecs[k].name }

func withoutLibrary[C ports.Circuit](read func(string, []byte) (C, []string, error)) reader {
	return func(name string, data []byte, _ *cells.Library) (ports.Circuit, []string, error) {
		circuit, notes, err := read(name, data)
		if err != nil {
			return nil, nil, err
		}
		return circuit, notes, nil
	}
}

func readTruth(name string, data []byte) (*logic.Network, []string, error) {
	return truthtable.Read(name, data, truthtable.Guess)
}

func aigerWriter(encoding aiger.Encoding) writer {
	return func(w io.Writer, circuit ports.Circuit) ([]string, error) { return aiger.Write(w, circuit, encoding) }
}

// Read reads a circuit. Its cells come from lib, which may be nil. The notes
// tell the user what was assumed or left out.
func Read(ctx context.Context, path string, kind Kind, lib *cells.Library) (circuit ports.Circuit, notes []string, err error) {
	data, err := files.Load(ctx, path)
	if err != nil {
		return nil, nil, err
	}
	circuit, notes, err = parse(path, data, kind, lib)
	circuit, _ = untabled(circuit)
	return circuit, notes, err
}

// Write writes a circuit. The warnings say what the format could not hold.
func Write(path string, kind Kind, circuit ports.Circuit) (warnings []string, err error) {
	return WriteContext(context.Background(), path, kind, circuit)
}

// WriteContext is Write, but leaves the file as it was if ctx ends first.
func WriteContext(ctx context.Context, path string, kind Kind, circuit ports.Circuit) (warnings []string, err error) {
	return WriteWithTable(ctx, path, kind, circuit, nil)
}

func writeCircuit(ctx context.Context, path string, kind Kind, circuit ports.Circuit) (warnings []string, err error) {
	if named := kindOfName(path); kind == Auto || kind == AIGER && named == ASCIIAIGER {
		kind = named
	}
	if codecs[kind].write == nil {
		return nil, fmt.Errorf("%s: cannot tell the format; end the name in %s", path, usualExtensions())
	}
	err = files.SaveAs(ctx, files.Circuit, path, func(w io.Writer) (err error) {
		warnings, err = codecs[kind].write(w, circuit)
		return err
	})
	return warnings, err
}

func kindOfName(path string) Kind {
	found := slices.IndexFunc(codecs[:], func(c codec) bool { return slices.Contains(c.extensions, files.Extension(path)) })
	return Kind(max(found, 0))
}

func usualExtensions() string {
	list := lists.Map(codecs[AIGER:YosysJSON], func(c codec) string { return c.extensions[0] })
	last := len(list) - 1
	return strings.Join(list[:last], ", ") + " or " + list[last]
}
