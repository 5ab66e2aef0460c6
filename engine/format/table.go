package format

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"regexp"
	"sync"

	"aigsh/engine/cells"
	"aigsh/engine/convert"
	"aigsh/engine/format/blif"
	"aigsh/engine/format/kiss"
	"aigsh/engine/fsm"
	"aigsh/engine/ports"
	"aigsh/internal/files"
)

// tabled is a circuit with its state table, on the way through a codec.
type tabled struct {
	ports.Circuit
	table *fsm.Table
}

func untabled(circuit ports.Circuit) (ports.Circuit, *fsm.Table) {
	if t, ok := circuit.(tabled); ok {
		return t.Circuit, t.table
	}
	return circuit, nil
}

// ReadWithTable is ReadDesign, but also returns the state table that the circuit was made from, or nil.
func ReadWithTable(ctx context.Context, paths []string, kind Kind, how Elaboration, lib *cells.Library) (circuit ports.Circuit, table *fsm.Table, notes []string, err error) {
	circuit, notes, err = readDesign(ctx, paths, kind, how, lib)
	circuit, table = untabled(circuit)
	return circuit, table, notes, err
}

// WriteWithTable is WriteContext, but KISS2 gets this table of the circuit, unless it is nil.
func WriteWithTable(ctx context.Context, path string, kind Kind, circuit ports.Circuit, table *fsm.Table) (warnings []string, err error) {
	if kind != KISS && (kind != Auto || kindOfName(path) != KISS) {
		return writeCircuit(ctx, path, kind, circuit)
	}
	if table == nil {
		if table, err = fsm.Extract(ctx, convert.ToAIG(circuit)); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	err = files.SaveAs(ctx, files.Circuit, path, func(w io.Writer) (err error) {
		warnings, err = kiss.Write(w, table)
		return err
	})
	return warnings, err
}

func readKISS(name string, data []byte, _ *cells.Library) (ports.Circuit, []string, error) {
	table, notes, err := kiss.Read(name, data)
	if err != nil {
		return nil, nil, err
	}
	return tabled{table.Specification(), table}, notes, nil
}

var blifLogic = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?m)^\s*\.(names|latch|gate|subckt|search)\s`) })

// readBLIF takes a state table for the model, if there is no logic beside it.
func readBLIF(name string, data []byte, lib *cells.Library) (ports.Circuit, []string, error) {
	if bytes.Contains(data, []byte(".start_kiss")) && !blifLogic().Match(data) {
		return readKISS(name, data, lib)
	}
	return blif.Read(name, data, lib)
}
