package format_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"aigsh/engine/cells"
	"aigsh/engine/format"
	"aigsh/engine/format/internal/yosys"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/ports"
)

func readDesign(t *testing.T, how format.Elaboration, lib *cells.Library, paths ...string) ports.Circuit {
	t.Helper()
	circuit, _, err := format.ReadDesign(t.Context(), paths, format.Auto, how, lib)
	if err != nil {
		t.Fatal(err)
	}
	return circuit
}

// inFolderWith moves to a new folder with these files.
func inFolderWith(t *testing.T, contents map[string]string) {
	t.Chdir(t.TempDir())
	for name, content := range contents {
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o700), os.WriteFile(name, []byte(content), 0o700)); err != nil {
			t.Fatal(err)
		}
	}
}

// eachReader runs a test with nothing to add to a module, and with an item that only Yosys reads.
func eachReader(t *testing.T, test func(t *testing.T, item string)) {
	t.Run("alone", func(t *testing.T) {
		t.Setenv("PATH", "")
		test(t, "")
	})
	t.Run("through Yosys", func(t *testing.T) {
		testkit.Tool(t, "yosys")
		test(t, " generate endgenerate ")
	})
}

// sideBySide prints how many output bits the source knows, and in how many of those the copy differs.
const sideBySide = `module bench;
  reg clk = 0, rst = 1;
  reg [15:0] x = 0;
  wire [31:0] want, got;
  integer cycle, i, known = 0, wrong = 0;
  m source(.clk(clk), .rst(rst), .x(x), .y(want));
  copy result(.clk(clk), .rst(rst), .x(x), .y(got));
  initial begin
    for (cycle = 0; cycle < 600; cycle = cycle + 1) begin
      #1 x = $random;
      rst = cycle % 97 == 0;
      #1 clk = 1;
      #1 clk = 0;
      for (i = 0; i < 32; i = i + 1) if (want[i] === 0 || want[i] === 1) begin
        known = known + 1;
        wrong = wrong + (got[i] !== want[i]);
      end
    end
    $display("%0d %0d", known, wrong);
  end
endmodule`

func TestRTLAgreesWithIcarusFromX(t *testing.T) {
	compiler, simulator := testkit.Tool(t, "iverilog"), testkit.Tool(t, "vvp")
	testkit.Tool(t, "yosys")
	for _, file := range archive(t, "rtl.txtar") {
		inFolderWith(t, map[string]string{file.Name: string(file.Data), "bench.v": sideBySide})
		circuits := map[string]ports.Circuit{"as read": readDesign(t, format.Elaboration{}, nil, file.Name)}
		run(t, "yosys", "-q", "-p", "read_verilog -sv "+file.Name+"; prep -top m; opt_dff; memory_dff; opt_clean; write_json words.json; "+
			"memory_map; techmap; write_json -compat-int gates.json")
		for _, name := range []string{"words.json", "gates.json"} {
			circuits[name] = readDesign(t, format.Elaboration{}, nil, name)
		}
		for form, circuit := range circuits {
			circuit.Ports().Name = "copy"
			if _, err := format.Write("copy.v", format.Auto, circuit); err != nil {
				t.Fatal(err)
			}
			run(t, compiler, "-g2012", file.Name, "copy.v", "bench.v")
			var known, wrong int
			if fmt.Sscan(run(t, simulator, "a.out"), &known, &wrong); known < 10000 || wrong > 0 {
				t.Errorf("%s, %s: %d of %d bits differ", file.Name, form, wrong, known)
			}
		}
	}
}

func TestFilesMacrosAndParametersStayText(t *testing.T) {
	const oddName = `my "src"; $x/[top] *;#.v`
	eachReader(t, func(t *testing.T, item string) {
		inFolderWith(t, map[string]string{
			"first.v":                   "\ufeff`define LOW 0\r\nmodule other(input a, output y); assign y = a; endmodule\r\n",
			"in; clude/width.vh":        "`define HIGH (N - 1)\n",
			`my "src"; $x/beside it.vh`: "wire [`HIGH:`LOW] flipped = ~a;\n",
			oddName: "`include \"width.vh\"\nmodule top #(parameter N = 1, BIAS = 0, MODE = \"\")(input [`HIGH:`LOW] a, output [`HIGH:`LOW] y);" + item +
				"\n`include \"beside it.vh\"\n// synopsys translate_off\nreal r;\n// synopsys translate_on\n" +
				"`ifdef ON\n`BODY\n`endif\nendmodule\n",
		})
		how := format.Elaboration{
			Top: "top", Includes: []string{"in; clude"}, Parameters: []string{"N=3", "BIAS=-2", "MODE=a; b"},
			Macros: []string{"ON", `BODY=assign y = MODE == "a; b" && BIAS < 0 ? flipped + BIAS + ` + "`ON : a; // write_json x"},
		}
		want := mustRead(t, "want.v", "module top(input [2:0] a, output [2:0] y); assign y = ~a - 1; endmodule")
		assertProved(t, "top", want, readDesign(t, how, nil, "first.v", oddName))
	})
}

func TestErrorsNameTheirFileAndLine(t *testing.T) {
	eachReader(t, func(t *testing.T, item string) {
		for fault, want := range map[string]string{
			"assign y = ;":                                   "src/b c.v:3: ",
			"ghost u(.a(a), .y(y));":                         "src/b c.v:3: ghost is no module",
			"assign y = a; inner u(.nope(a));":               "nope",
			"`include \"lost.vh\"":                           "give its folder to read -I",
			"`include \"bad.vh\"":                            "src/bad.vh:2: ",
			"assign y = ~a, y = 0;":                          "src/b c.v:3: ",
			"reg q; always @(posedge a, posedge y) q <= ~q;": "src/b c.v:3: ",
			"assign y = ~(y & a);":                           "src/b c.v:3: combinational loop through y",
		} {
			inFolderWith(t, map[string]string{
				"a.v":        "module inner(input a, output y);\n" + item + "assign y = a;\nendmodule\n",
				"src/bad.vh": "\nassign = ;\n",
				"src/b c.v":  "module m(input a, output y);\n\n" + fault + "\nendmodule\n",
			})
			_, _, err := format.ReadDesign(t.Context(), []string{"a.v", "src/b c.v"}, format.Auto, format.Elaboration{Top: "m"}, nil)
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want %q", fault, err, want)
			}
		}
		for want, how := range map[string]format.Elaboration{"nobody": {Top: "nobody"}, "GHOST": {Parameters: []string{"GHOST=1"}}, "one line": {Macros: []string{"A=1\n2"}}} {
			_, _, err := format.ReadDesign(t.Context(), []string{"a.v"}, format.Auto, how, nil)
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%+v: got %v", how, err)
			}
		}
	})
}

const marked = `
module RAM(input CK, input [2:0] A, output reg [1:0] Q); always @(posedge CK) Q <= A; endmodule
module counter(input clk, rst_n, input [2:1] step, output reg [2:1] pc = 2);
  always @(posedge clk, negedge rst_n) if (!rst_n) pc <= 1; else pc <= pc + step;
endmodule
module core(input clk, rst_n, input [1:0] a, output [1:0] q);
  wire [1:0] alias_of_pc;
  (* async_reg = "true" *) reg seen;
  (* dont_touch *) reg spare;
  counter u_count(clk, rst_n, a, alias_of_pc);
  RAM u_ram(.CK(clk), .A({seen, alias_of_pc}), .Q(q));
  always @(negedge clk) begin seen <= a[0]; spare <= a[1]; end
endmodule
module top(output [0:1] q, input clk, inout pad, input rst_n, input [5:4] a); ITEM
  core u_core(clk, rst_n, a, q);
  (* keep *) INV_X1 u_kept(.A(pad), .Y());
  assign pad = a[4] ? a[5] : 1'bz;
endmodule`

func TestNamesMarksAndHierarchySurvive(t *testing.T) {
	lib := blockLibrary(t)
	eachReader(t, func(t *testing.T, item string) {
		inFolderWith(t, map[string]string{"top.v": strings.Replace(marked, "ITEM", item, 1)})
		circuit := readDesign(t, format.Elaboration{}, lib, "top.v")
		b := circuit.Ports()
		var parts []string
		for _, l := range b.Latches {
			parts = append(parts, fmt.Sprint(l.Name, " ", l.Init, l.Trigger == ports.Falling, l.Clear != "", l.Preset != "", l.Keep, l.AsyncReg))
		}
		for _, box := range b.Boxes {
			parts = append(parts, box.Name+" "+box.Type)
		}
		for _, instance := range b.Source.Instances {
			parts = append(parts, instance.Path+" "+instance.Module)
		}
		for _, o := range b.Source.Operators {
			parts = append(parts, fmt.Sprint(o.Within, " ", o.Kind, " ", o.File, ":", o.Line, " ", len(o.Y), " ", b.SourceName(int(o.A[1].Signal))))
		}
		slices.Sort(parts)
		want := []string{
			"pad_driver $tribuf", "u_core core", "u_core.seen 3 true false false false true", "u_core.spare 3 true false false true false",
			"u_core.u_count + top.v:4 2 u_core.u_count.pc[2]", "u_core.u_count counter",
			"u_core.u_count.pc[1] 0 false false true false false", "u_core.u_count.pc[2] 1 false true false false false",
			"u_core.u_ram RAM", "u_kept INV_X1",
		}
		if !slices.Equal(parts, want) {
			t.Errorf("got\n%s", strings.Join(parts, "\n"))
		}
		assertHolds(t, asVerilog(t, circuit), "module top (q, clk, pad, rst_n, a);", "output [0:1] q;", "inout pad;", "input [5:4] a;")
	})
}

func TestCellsAreNotConnectedByPosition(t *testing.T) {
	lib := blockLibrary(t)
	eachReader(t, func(t *testing.T, item string) {
		path := save(t, "m.v", "module m(input a, output y);\nINV_X1 u(y, a);"+item+"endmodule")
		_, _, err := format.ReadDesign(t.Context(), []string{path}, format.Auto, format.Elaboration{}, lib)
		if err == nil || !strings.Contains(err.Error(), "m.v:2: the pins of the cell INV_X1 have no known order") {
			t.Error(err)
		}
	})
}

func TestYosysWorksInTheTemporaryFolderOrSaysWhyNot(t *testing.T) {
	testkit.Tool(t, "yosys")
	path, parent := save(t, "m.v", "module m(input a, output y); generate endgenerate assign y = a; endmodule"), t.TempDir()
	for name, isPlain := range map[string]bool{"José~1+@": true, "two words": false} {
		folder := filepath.Join(parent, name)
		if err := os.Mkdir(folder, 0o700); err != nil {
			t.Fatal(err)
		}
		t.Setenv("TMPDIR", folder)
		_, _, err := format.ReadDesign(t.Context(), []string{path}, format.Auto, format.Elaboration{}, nil)
		if isPlain && err != nil || !isPlain && !strings.Contains(fmt.Sprint(err), "set TMPDIR") {
			t.Errorf("in %s: %v", name, err)
		}
	}
}

func TestCancellingStopsYosys(t *testing.T) {
	testkit.Tool(t, "sh")
	inFolderWith(t, map[string]string{"yosys": "#!/bin/sh\necho >started\nexec sleep 600\n", "m.v": "module m; generate endgenerate endmodule"})
	here, _ := os.Getwd()
	t.Setenv("PATH", here+string(os.PathListSeparator)+os.Getenv("PATH"))
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		defer cancel()
		for _, err := os.Stat("started"); err != nil && ctx.Err() == nil; _, err = os.Stat("started") {
			time.Sleep(time.Millisecond)
		}
	}()
	if _, _, err := format.ReadDesign(ctx, []string{"m.v"}, format.Auto, format.Elaboration{}, nil); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func FuzzYosysJSON(f *testing.F) {
	const start = `{"modules": {"in": {"ports": {"a": {"direction": "input", "bits": [2]}, "y": {"direction": "output", "bits": [2, "1"]}}},
"m": {"ports": {"a": {"direction": "input", "bits": [2, 3], "offset": 1, "upto": 1}, "p": {"direction": "inout", "bits": [6]}, "y": {"direction": "output", "bits": [4, 5]}},
"netnames": {"r": {"bits": [4, 5], "attributes": {"init": "1x", "keep": 1}}}, "cells": {"c": {"type": `
	var seeds []string
	for _, kind := range strings.Fields("$add $mul $div $modfloor $pow $lt $eqx $sshr $shiftx $mux $pmux $bmux $demux $_MUX_") {
		seeds = append(seeds, `"`+kind+`", "parameters": {"A_SIGNED": 1, "B_SIGNED": "1"}, "connections": {"A": [2, "z"], "B": [3, "x", 6], "S": [2], "Y": [4, 5]}`)
	}
	seeds = append(seeds,
		`"$adffe", "parameters": {"ARST_VALUE": "10"}, "connections": {"CLK": [2], "ARST": [3], "EN": [6], "D": [5, 4], "Q": [4, 5]}`,
		`"$tribuf", "connections": {"A": [2], "EN": [3], "Y": [6]}`, `"in", "connections": {"a": [3], "y": [4, 5]}`,
		`"RAM", "connections": {"CK": [2], "A": [3, "z", "0"], "Q": [4, 5]}`,
		`"$mem_v2", "parameters": {"SIZE": 3, "WIDTH": 2, "ABITS": 2, "WR_CLK_ENABLE": 1, "RD_CLK_ENABLE": 1, "MEMID": "\\w"},
"connections": {"WR_CLK": [2], "WR_EN": [3, 3], "WR_ADDR": [4, 6], "WR_DATA": [2, 3], "RD_CLK": [2], "RD_ADDR": [2, 3], "RD_DATA": [4, 5]}`)
	for i := range seeds {
		seeds[i] = start + seeds[i] + "}}}}}"
	}
	lib := blockLibrary(f)
	fuzzCircuits(f, ".json", func(data []byte) (ports.Circuit, []string, error) {
		if strings.Contains(strings.ToLower(string(data)), "src") { // errors then name that file
			return nil, nil, errors.New("f: skipped")
		}
		return yosys.ReadJSON("f", string(data), "", lib)
	}, seeds...)
}

func TestRegistersWithOneValueBecomeConstants(t *testing.T) {
	testkit.Tool(t, "yosys")
	circuit := readDesign(t, format.Elaboration{}, nil, save(t, "m.v", `
module part(input c, r, on, d, output reg off, follows, unknown, started = 0, output reg woken, (* keep *) output reg kept, output reg live);
  always @(posedge c) begin
    case ({r, d}) 2: off <= 0; 1: if (on) off <= 1; endcase
    if (d) follows <= off;
    {unknown, started, kept} <= 3'bx10;
    if (r) live <= 0; else if (d) live <= 1;
  end
  always @(posedge c, posedge r) if (r) woken <= 0; else woken <= 1;
endmodule
module m(input c, r, d, output [6:0] y); part u(c, r, 1'b0, d, y[0], y[1], y[2], y[3], y[4], y[5], y[6]); endmodule`))
	if names := circuit.Ports().LatchNames(); !slices.Equal(names, []string{"u.kept", "u.live", "u.started", "u.woken"}) {
		t.Error(names)
	}
}

func TestWhatOnlySlangParses(t *testing.T) {
	if !strings.Contains(run(t, testkit.Tool(t, "yosys"), "-H"), "read_slang") {
		t.Skip("this Yosys has no read_slang")
	}
	const source = `package p; typedef struct packed { logic a, b; } pair_t; endpackage
module inner import p::*; #(parameter type T = pair_t) (input clk, input T in, output T out);
  always_ff @(posedge clk) out <= '{a: in.b, b: ~in.a};
endmodule
module m #(parameter N = 0) (input clk, input [1:0] x, output [1:0] y); inner u(clk, x ^ N[1:0] ^ ` + "`MASK" + `, y); endmodule`
	how := format.Elaboration{Parameters: []string{"N=1"}, Macros: []string{"MASK=2'b10"}}
	inFolderWith(t, map[string]string{"m.sv": source, "bad one.sv": strings.Replace(source, "in.b", "in.c", 1)})
	got := readDesign(t, how, nil, "m.sv")
	want := mustRead(t, "want.v", "module m(input clk, input [1:0] x, output reg [1:0] y); always @(posedge clk) y <= {~x[0], x[1]}; endmodule")
	assertProved(t, "slang", want, got)
	if b := got.Ports(); b.Name != "m" || b.Latches[0].Name != "u.out[0]" || b.Source.Instances[0].Module != "inner" {
		t.Errorf("%+v", b)
	}
	_, _, err := format.ReadDesign(t.Context(), []string{"bad one.sv"}, format.Auto, how, nil)
	if err == nil || !strings.HasPrefix(err.Error(), "bad one.sv:3: Yosys says: ") {
		t.Error(err)
	}
}

func TestOurErrorStandsWhereYosysHasDoubtsToo(t *testing.T) {
	testkit.Tool(t, "yosys")
	const header = "module m(input [3:0] d, output y);\n"
	inFolderWith(t, map[string]string{"range.v": header + "assign y = d[4];\nendmodule\n", "cut.v": header + "assign y = d[0] |"})
	for name, want := range map[string]string{"range.v": "out of the declared range", "cut.v": "the end of the file"} {
		path, _ := filepath.Abs(name)
		if _, _, err := format.ReadDesign(t.Context(), []string{path}, format.Auto, format.Elaboration{}, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", name, err)
		}
	}
	readDesign(t, format.Elaboration{Top: "m"}, nil, "range.v")
}

// TestYosysAgreesWithOurOwnReader sends through Yosys the blocks that need no Yosys.
func TestYosysAgreesWithOurOwnReader(t *testing.T) {
	testkit.Tool(t, "yosys")
	lib := blockLibrary(t)
	pad := "(* blackbox *) module pad(inout supply, p, input a); endmodule module m(input supply, a, inout p); pad u(supply, p, a); endmodule"
	extra := []txtar.File{{Name: "tangled.v", Data: []byte(tangled)}, {Name: "pad.v", Data: []byte(pad)}}
	for _, file := range slices.Concat(archive(t, "blocks.txtar")[1:], extra) {
		if filepath.Ext(file.Name) != ".v" || file.Name == "passed-on.v" { // whose logic reads z, and so may give either value
			continue
		}
		source := strings.Replace(string(file.Data), "TAP tap [1:0]", "TAP tap", 1) // Yosys makes no array of an undeclared cell
		t.Run(file.Name, func(t *testing.T) {
			want := readFile(t, save(t, file.Name, source), lib)
			forced := save(t, file.Name, source+"\nmodule unused; generate endgenerate endmodule\n")
			got := readDesign(t, format.Elaboration{Top: want.Ports().Name}, lib, forced)
			assertProved(t, file.Name, want, got)
			if want, got := stateNames(want.Ports()), stateNames(got.Ports()); !slices.Equal(want, got) {
				t.Errorf("%q became %q", want, got)
			}
		})
	}
}
