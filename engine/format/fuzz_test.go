package format_test

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/cells"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/format/act"
	"aigsh/engine/format/aiger"
	"aigsh/engine/format/bench"
	"aigsh/engine/format/blif"
	"aigsh/engine/format/eqn"
	"aigsh/engine/format/genlib"
	"aigsh/engine/format/kiss"
	"aigsh/engine/format/liberty"
	"aigsh/engine/format/pla"
	"aigsh/engine/format/saif"
	"aigsh/engine/format/sdf"
	"aigsh/engine/format/truthtable"
	"aigsh/engine/format/vcd"
	"aigsh/engine/format/verilog"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
)

type circuitReader func(data []byte) (ports.Circuit, []string, error)

// fuzzCircuits checks that whatever is accepted can be written as BLIF and
// Verilog and read back, and that whatever is refused is refused with the file's name.
func fuzzCircuits(f *testing.F, extension string, read circuitReader, seeds ...string) {
	for name, content := range multiplexers {
		if filepath.Ext(name) == extension {
			f.Add([]byte(content))
		}
	}
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	addSamples(f, extension)
	lib := blockLibrary(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		const mostSignals = 2000 // of what is worth writing
		circuit, _, err := read(data)
		if refused(t, err) || circuit.Ports().NumSources()+len(circuit.Ports().Outputs) > mostSignals {
			return
		}
		var asBLIF, asVerilog bytes.Buffer
		if _, err := blif.Write(&asBLIF, convert.ToAIG(circuit)); err != nil {
			t.Fatal(err)
		}
		if _, _, err := blif.Read("back", asBLIF.Bytes(), lib); err != nil {
			t.Fatalf("%v\n%s", err, &asBLIF)
		}
		if _, err := verilog.Write(&asVerilog, circuit); err != nil {
			t.Fatal(err)
		}
		if _, _, err := verilog.Read("back", asVerilog.Bytes(), lib); err != nil {
			t.Fatalf("%v\n%s", err, &asVerilog)
		}
	})
}

// addSamples seeds a fuzzer with the files of a format that other tests read.
func addSamples(f *testing.F, extension string) {
	for _, file := range slices.Concat(archive(f, "spellings.txtar"), archive(f, "faults.txtar"), archive(f, "blocks.txtar")) {
		if name, _, _ := strings.Cut(file.Name, " "); filepath.Ext(name) == extension {
			f.Add(file.Data)
		}
	}
}

func refused(t *testing.T, err error) bool {
	if err != nil && !strings.HasPrefix(err.Error(), "f:") {
		t.Fatalf("the error does not name the file: %v", err)
	}
	return err != nil
}

func FuzzAIGER(f *testing.F) {
	fuzzCircuits(f, ".aag", func(data []byte) (ports.Circuit, []string, error) { return aiger.Read("f", data) },
		"aig 4 2 1 1 1 1\n8 1\n8\n9\n\x02\x02l0 q\n")
}

// FuzzXAIGER checks that a file with extensions can be written as tables, and still has them.
func FuzzXAIGER(f *testing.F) {
	f.Add([]byte("aig 3 2 0 1 1\n7\n\x02\x02cr\x00\x00\x00\x04\x00\x00\x00\x00a\x00\x00\x00\x01?h\x00\x00\x00\x09"))
	f.Fuzz(func(t *testing.T, data []byte) {
		net, extensions, _, err := aiger.ReadExtended("f", data)
		if refused(t, err) || extensions == nil || net.NumSources() > 2000 {
			return
		}
		var written bytes.Buffer
		if err := aiger.WriteExtended(&written, convert.ToLogic(net), extensions); err != nil {
			t.Fatal(err)
		}
		if _, kept, _, err := aiger.ReadExtended("back", written.Bytes()); err != nil || kept == nil {
			t.Fatalf("%v\n%q", err, &written)
		}
	})
}

func FuzzBLIF(f *testing.F) {
	lib := blockLibrary(f)
	fuzzCircuits(f, ".blif", func(data []byte) (ports.Circuit, []string, error) { return blif.Read("f", data, lib) },
		".inputs a c\n.outputs y\n.latch y q re c 1\n.gate NAND2_X1 A=a B=q Y=y\n",
		".inputs a c\n.outputs y z\n.subckt $_DFFE_PP_ C=c D=a E=y Q=y\n.conn a z\n.exdc\n.names a y\n1 1\n.end\n")
}

func FuzzBENCH(f *testing.F) {
	fuzzCircuits(f, ".bench", func(data []byte) (ports.Circuit, []string, error) { return bench.Read("f", data) },
		"INPUT(a)\nOUTPUT(q)\nq = DFF(d)\nd = XNOR(a, q, z)\nz = vdd\n")
}

func FuzzPLA(f *testing.F) {
	fuzzCircuits(f, ".pla", func(data []byte) (ports.Circuit, []string, error) { return pla.Read("f", data) }, ".i 2\n.o 2\n.p 2\n1-|1~\n02 -4\n")
}

func FuzzEQN(f *testing.F) {
	fuzzCircuits(f, ".eqn", func(data []byte) (ports.Circuit, []string, error) { return eqn.Read("f", data) }, "NAME = n; t = a ^ b != c; y = !t | 1 & (a)(b);")
}

func FuzzTruth(f *testing.F) {
	fuzzCircuits(f, ".truth", func(data []byte) (ports.Circuit, []string, error) {
		return truthtable.Read("f", data, truthtable.Guess)
	}, "0xe8 96")
}

func FuzzVerilog(f *testing.F) {
	lib := blockLibrary(f)
	fuzzCircuits(f, ".v", func(data []byte) (ports.Circuit, []string, error) { return verilog.Read("f", data, lib) },
		"`define W 4\n`ifdef W\nmodule s #(parameter N = 2)(input [N-1:0] a, output [0:N] y); assign y = a * 2'd3 - {N{a[0]}}; endmodule\n`endif\n"+
			"module t(input c, r, input signed [`W:1] a, output reg [4:0] q); wire [4:0] \\d.x ; s #(.N(`W)) u(a >>> 1, \\d.x );\n"+
			"initial q = 0; always @(posedge c or negedge r) if (!r) q <= 0; else if (a[2 +: 2] < 2) q <= \\d.x ; TAP t(); endmodule\n")
}

// fuzzLibraries checks that a library that is accepted can be written and read back.
func fuzzLibraries(f *testing.F, read func(string, []byte) (*cells.Library, error), seed []byte) {
	f.Add(seed)
	f.Fuzz(func(t *testing.T, data []byte) {
		lib, err := read("f", data)
		if refused(t, err) {
			return
		}
		var written bytes.Buffer
		if err := liberty.Write(&written, lib); err != nil {
			t.Fatal(err)
		}
		if back, err := liberty.Read("back", written.Bytes()); err != nil || len(back.Cells) != len(lib.Cells) {
			t.Fatalf("%v\n%s", err, &written)
		}
	})
}

func FuzzLiberty(f *testing.F) {
	addSamples(f, ".lib")
	fuzzLibraries(f, liberty.Read, []byte(`library(l){time_unit:"1ps";capacitive_load_unit(1,ff);nom_voltage:1;
lu_table_template(t){variable_1:input_net_transition;variable_2:total_output_net_capacitance;index_1("1,2");index_2("1,2");}
cell(n){area:1;leakage_power(){when:"A";value:1;}pin(A,B){direction:input;capacitance:1;}pin(Y){direction:output;function:"!(A B)";
timing(){related_pin:"A B";cell_rise(t){values("1,2","3,4");}}internal_power(){related_pin:A;power(scalar){values("1");}}}}
cell(d){ff(Q0,Q1){next_state:D;clocked_on:C;clear:!R;}bus(D){direction:input;pin(D[0:1]){}}pin(C,R){direction:input;}pin(Q){direction:output;function:Q0;}}}`))
}

func FuzzGenlib(f *testing.F) {
	addSamples(f, ".genlib")
	fuzzLibraries(f, genlib.Read, []byte("GATE z 0 O=CONST0;\nGATE n 2 O=!(a b'); PIN * INV 1 999 1 .2 1 .2\n"+
		"LATCH d 4 Q=D; PIN D NONINV 1 999 1 .2 1 .2 SEQ Q ANY RISING_EDGE CONTROL C 1 999 1 .2 1 .2 CONSTRAINT D .1 .1\n"))
}

func fuzzActivity(f *testing.F, read func(data []byte, request activity.Request) (*activity.Reading, error), seed string) {
	circuit := mustRead(f, "m.v", "module m(input clk, input [1:0] a, output reg q); always @(posedge clk) q <= ^a; endmodule")
	f.Add([]byte(seed))
	f.Fuzz(func(t *testing.T, data []byte) {
		reading, err := read(data, activity.Request{Circuit: circuit.Ports(), AssumedPeriodNS: 10})
		if refused(t, err) {
			return
		}
		if power := estimate.AIGPower(convert.ToAIG(circuit), reading.Profile.Bind(convert.ToAIG(circuit))); !(power >= 0) {
			t.Fatalf("the power is %g", power)
		}
	})
}

func FuzzAct(f *testing.F) {
	fuzzActivity(f, func(data []byte, request activity.Request) (*activity.Reading, error) {
		return act.Read("f", data, request)
	},
		"# inputs\na[0] 0.5 0.2\na[1] .1\n")
}

func FuzzVCD(f *testing.F) {
	fuzzActivity(f, func(data []byte, request activity.Request) (*activity.Reading, error) {
		return vcd.Read("f", bytes.NewReader(data), request)
	}, "$timescale 1 ns $end $scope module m $end $var wire 1 ! clk $end $var wire 2 # a [1:0] $end $upscope $end $enddefinitions $end\n"+
		"#0 $dumpvars 0! bx # $end #5 1! b10 # #10 0! #15 1! b1 # #20 0! r2.5 & #25 1!\n")
}

func FuzzSAIF(f *testing.F) {
	fuzzActivity(f, func(data []byte, request activity.Request) (*activity.Reading, error) {
		return saif.Read("f", bytes.NewReader(data), request)
	}, `(SAIFILE (TIMESCALE 1 ns) (DURATION 100) (INSTANCE m (NET (clk (T0 50) (T1 50) (TC 20)) (a\[0\] (T1 30) (TC 3)))))`)
}

func FuzzSDF(f *testing.F) {
	n := mustRead(f, "m.v", "module m(input a, output y); wire t; INV_X1 u(.A(a), .Y(t)); INV_X1 v(.A(t), .Y(y)); endmodule").(*netlist.Netlist)
	f.Add([]byte(`(DELAYFILE (DIVIDER /) (TIMESCALE 1ps) (CELL (CELLTYPE "m") (INSTANCE) (DELAY (INCREMENT (INTERCONNECT u/Y v/A (1)))))
(CELL (CELLTYPE "INV_X1") (INSTANCE u) (DELAY (ABSOLUTE (COND A (IOPATH (posedge A) Y (1::2) (.5)))))))`))
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := sdf.Read("f", bytes.NewReader(data), n, sdf.Typical)
		if refused(t, err) {
			return
		}
		report, err := estimate.Measure(t.Context(), n, activity.Fair(1), estimate.DefaultConditions(), estimate.Options{Method: estimate.Timed, Samples: 1024, Delays: file.Delays})
		if err != nil || !(report.Power >= 0) {
			t.Fatalf("report %v, error %v", report, err)
		}
	})
}

func FuzzKISS(f *testing.F) {
	f.Add([]byte(".i 2\n.o 1\n.r b\n1- * a 0\n00 a b -\n0- b * 1\n.e\n.code a 01\n.code b 10\n"))
	f.Add([]byte(".model m\n.outputs y\n.start_kiss\n.i 0\n.o 1\na b 1\nb a 0\n.end_kiss\n.end\n"))
	addSamples(f, ".kiss2")
	f.Fuzz(func(t *testing.T, data []byte) {
		table, _, err := kiss.Read("f", data)
		if refused(t, err) {
			return
		}
		convert.ToAIG(table.Specification())
		var written bytes.Buffer
		if _, err := kiss.Write(&written, table); err != nil {
			t.Fatal(err)
		}
		back, _, err := kiss.Read("back", written.Bytes())
		if err != nil || len(back.States) != len(table.States) || len(back.Rows) != len(table.Rows) {
			t.Fatalf("%v\n%s", err, &written)
		}
	})
}
