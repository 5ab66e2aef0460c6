package estimate_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/format"
	"aigsh/engine/format/liberty"
	"aigsh/engine/generate"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/mapping"
	"aigsh/engine/opt/search"
	"aigsh/internal/files"
)

func TestOpenSTAAgreesOnTheCriticalPath(t *testing.T) {
	sta, folder := testkit.Tool(t, "sta"), t.TempDir()
	text, err := files.Load(t.Context(), testkit.Shared(t, "corpus/cells/sky130hd_tt.lib.gz"))
	if err != nil {
		t.Fatal(err)
	}
	// Both tools are to see no wires, and OpenSTA would take the library's model of them.
	text = regexp.MustCompile(`default_wire_load .*`).ReplaceAll(text, nil)
	lib, err := liberty.Read("sky130", text)
	if err := errors.Join(err, os.WriteFile(filepath.Join(folder, "cells.lib"), text, 0o600)); err != nil {
		t.Fatal(err)
	}
	cond := estimate.DefaultConditions()
	cond.WireLoadPF = 0
	for _, net := range []*aig.Network{generate.Multiplier(8), generate.ROM(7, 8, 1), generate.Accumulator(16)} {
		n, _, err := mapping.Run(t.Context(), net, mapping.Options{Cost: estimate.Power, Library: lib, Conditions: cond})
		if err == nil {
			n, _, err = search.Netlist(t.Context(), n, search.Options{Goal: estimate.Power, Conditions: cond})
		}
		if err == nil {
			_, err = format.Write(filepath.Join(folder, "n.v"), format.Verilog, n)
		}
		clock := map[bool]string{false: "-name clk", true: "clk"}[len(n.Latches) > 0]
		script := fmt.Sprintf(`read_liberty cells.lib; read_verilog n.v; link_design %s; create_clock -period 100 %s
			set_input_delay 0 -clock clk [delete_from_list [all_inputs] [get_ports -quiet clk]]; set_output_delay 0 -clock clk [all_outputs]
			set_input_transition %g [all_inputs]; catch {set_clock_transition %[3]g clk}; set_load %g [all_outputs]; report_checks -digits 4`,
			n.Name, clock, cond.InputSlewNS, cond.OutputLoadPF)
		if err := errors.Join(err, os.WriteFile(filepath.Join(folder, "run.tcl"), []byte(script), 0o600)); err != nil {
			t.Fatal(err)
		}
		run := exec.CommandContext(t.Context(), sta, "-no_splash", "-exit", "run.tcl")
		run.Dir = folder
		said, _ := run.CombinedOutput()
		found := regexp.MustCompile(`([\d.]+)\s+slack`).FindSubmatch(said)
		if found == nil {
			t.Fatalf("%s", said)
		}
		slack, _ := strconv.ParseFloat(string(found[1]), 64)
		ours, theirs := estimate.NetlistDelay(n, cond), 100-slack
		if t.Logf("%s: %.4f ns, and OpenSTA %.4f", n.Name, ours, theirs); math.Abs(ours/theirs-1) > 0.03 {
			t.Error("they differ by more than 3%")
		}
	}
}
