package shell

import (
	"os"
	"strings"
	"testing"

	"aigsh/shell/internal/core"
)

// needs has what some of the other tools' commands need before them, and their operands.
var needs = map[string]struct{ before, operands string }{
	"fraig_restore": {before: "fraig_store"}, "restore": {before: "backup"}, "&load": {before: "&save"}, "&loadaig": {before: "&saveaig"},
	"minsize": {before: "map"}, "maxsize": {before: "map"}, "buffer_opt": {before: "map"},
	"print_gs": {before: "map"}, "print_gate": {before: "map"},
	"read_hie": {operands: "in.aig"}, "&read": {operands: "in.aig"}, "read_box": {operands: "in.aig"}, "move_names": {operands: "in.aig"},
	"read_liberty": {operands: "cells.lib"}, "rlib": {operands: "cells.lib"}, "read_lut": {operands: "sizes"}, "read_constr": {operands: "load"},
	"&write": {operands: "out.aig"}, "write_hie": {operands: "in.aig out.blif"}, "write_dot": {operands: "out.dot"}, "dump_genlib": {operands: "out.genlib"},
	"init": {operands: "-z"}, "unset": {operands: "check"}, "&deepsyn": {operands: "-T 0.01"},
}

// TestSpellings runs each command that only another tool has, alone and with each flag that is honoured. Every pass is proved.
func TestSpellings(t *testing.T) {
	sh, output := newTestShell(t)
	for name, content := range map[string]string{"sizes": "1 1 1\n2 1 1\n3 2 1 1 2\n", "load": "set_load 3\n"} {
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if err := sh.Run(t.Context(), "gen counter 2; write in.aig; write_library cells.lib"); err != nil {
		t.Fatal(err)
	}
	for _, topic := range sh.Catalog.Topics {
		for _, e := range topic.Commands {
			for _, call := range foreignCalls(e) {
				output.Reset()
				script := "empty; read in.aig; " + needs[e.Name].before + "; " + call + " " + needs[e.Name].operands
				if err := sh.Run(t.Context(), script); err != nil {
					t.Errorf("%s\n%s%v", script, output, err)
				}
			}
		}
	}
}

func foreignCalls(e *core.Entry) (calls []string) {
	if !e.Hidden {
		return nil
	}
	flags, _ := e.Prepare()
	for _, f := range flags {
		isRefused := f.Value.Set("3") != nil
		if f.IsForeign() && f.Help != "has no effect" && !isRefused {
			calls = append(calls, e.Name+" "+strings.Replace(f.Spelling(), " X", " 3", 1))
		}
	}
	return append(calls, e.Name)
}
