package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"aigsh/engine/cells"
	"aigsh/engine/format/internal/rtl"
	"aigsh/engine/format/internal/yosys"
	"aigsh/engine/format/verilog"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
	"aigsh/internal/files"
	"aigsh/internal/text"
)

// Elaboration gives the top module, macros, folders of included files and parameters for RTL.
type Elaboration = rtl.Options

// ReadDesign is Read for what may be RTL, of one file or more. Verilog that is beyond
// netlists and dataflow goes through Yosys, if that is on the PATH.
func ReadDesign(ctx context.Context, paths []string, kind Kind, how Elaboration, lib *cells.Library) (circuit ports.Circuit, notes []string, err error) {
	circuit, _, notes, err = ReadWithTable(ctx, paths, kind, how, lib)
	return circuit, notes, err
}

func readDesign(ctx context.Context, paths []string, kind Kind, how Elaboration, lib *cells.Library) (ports.Circuit, []string, error) {
	if len(paths) == 0 {
		return nil, nil, errors.New("give the files of the design")
	}
	var sources []rtl.File
	for _, path := range paths {
		data, err := files.Load(ctx, path)
		if err != nil {
			return nil, nil, err
		}
		found := kindOf(path, data, kind)
		switch {
		case found == Verilog:
			sources = append(sources, rtl.File{Name: path, Text: text.Clean(data)})
		case len(paths) > 1 && found == Auto:
			return nil, nil, text.Errorf(path, 0, "this is %s", cmp.Or(recognize(data).instead, "no Verilog, and only that can be read from several files"))
		case len(paths) > 1:
			return nil, nil, text.Errorf(path, 0, "this is %s, and only Verilog can be read from several files; give one", found)
		case found == YosysJSON && len(how.Macros)+len(how.Parameters) == 0:
			return yosys.ReadJSON(path, text.Clean(data), how.Top, lib)
		case found != Auto && !how.IsZero():
			return nil, nil, text.Errorf(path, 0, "this is %s; -top, -D, -I and -param are for Verilog", found)
		default:
			return parse(path, data, kind, lib)
		}
	}
	design, err := rtl.NewDesign(sources, how)
	if err != nil {
		return nil, nil, err
	}
	return elaborate(ctx, design, lib)
}

// kindOf returns the format that a file seems to have. It is Auto for one that is no circuit.
func kindOf(path string, data []byte, forced Kind) Kind {
	seen, named := recognize(data), kindOfName(path)
	switch {
	case forced != Auto && (!seen.sure || seen.kind == forced):
		return forced
	case forced != Auto:
		return Auto // which parse will explain
	case seen.sure && (seen.kind != Verilog || named == Auto):
		return seen.kind
	case seen.sure && named != Verilog:
		return Auto
	case files.Extension(path) == ".vh" || files.Extension(path) == ".svh":
		return Verilog
	}
	return named
}

func elaborate(ctx context.Context, design *rtl.Design, lib *cells.Library) (ports.Circuit, []string, error) {
	circuit, notes, err := verilog.ReadDesign(ctx, design, lib)
	beyond, isBeyond := errors.AsType[*rtl.Beyond](err)
	if !isBeyond {
		return circuit, notes, err
	}
	if yosys.Program() == "" {
		if beyond.Unsure {
			err = fmt.Errorf("%w; if this is right as RTL, %s", err, rtl.GetYosys)
		}
		return nil, nil, err
	}
	circuit, warnings, notes, err := yosys.Elaborate(ctx, design, lib)
	failure, isFailure := errors.AsType[yosys.Failure](err)
	if isFailure && beyond.Unsure && !isFurther(failure, beyond) {
		return nil, nil, beyond.Err
	}
	if err == nil && beyond.Unsure && design.Top == "" && warnsAt(warnings, beyond) {
		return nil, nil, fmt.Errorf("%w; with -top, Yosys reads it all the same", beyond.Err)
	}
	return circuit, append(warnings.Notes(), notes...), err
}

// isFurther reports whether Yosys got past the place at which our own reader stopped.
func isFurther(yosysErr, ownErr error) bool {
	theirs, hasPlace := errors.AsType[*text.Error](yosysErr)
	ours, isPlaced := errors.AsType[*text.Error](ownErr)
	return !hasPlace || !isPlaced || !isSamePath(theirs.File, ours.File) || theirs.Line != ours.Line && theirs.Line != 1
}

// isSamePath allows for slang, which names files from the current folder.
func isSamePath(a, b string) bool {
	a, _ = filepath.Abs(a)
	b, _ = filepath.Abs(b)
	return a == b
}

// warnsAt reports whether Yosys too has its doubts of the line at which our own reader stopped.
func warnsAt(warnings yosys.Warnings, ownErr error) bool {
	ours, isPlaced := errors.AsType[*text.Error](ownErr)
	return isPlaced && slices.ContainsFunc(warnings, func(warning text.Error) bool {
		return warning.Line == ours.Line && isSamePath(warning.File, ours.File)
	})
}

// WriteHierarchy writes a netlist as Verilog, with a module for each instance of its source.
func WriteHierarchy(ctx context.Context, path string, nl *netlist.Netlist, source *ports.Source) (warnings []string, err error) {
	if kindOfName(path) != Verilog {
		return nil, fmt.Errorf("%s: only Verilog is written with its hierarchy; end the name in .v", path)
	}
	err = files.SaveAs(ctx, files.Circuit, path, func(w io.Writer) (err error) {
		warnings, err = verilog.WriteHierarchy(w, nl, source)
		return err
	})
	return warnings, err
}

func readJSON(name string, data []byte, lib *cells.Library) (ports.Circuit, []string, error) {
	return yosys.ReadJSON(name, text.Clean(data), "", lib)
}
