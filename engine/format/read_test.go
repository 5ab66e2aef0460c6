package format_test

import (
	"encoding/binary"
	"math/bits"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"aigsh/engine/cells/teaching"
	"aigsh/engine/format"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/ports"
)

var library = teaching.Library()

func save(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func mustRead(t testing.TB, name, content string) ports.Circuit {
	t.Helper()
	circuit, _, err := format.Read(t.Context(), save(t, name, content), format.Auto, library)
	if err != nil {
		t.Fatal(err)
	}
	return circuit
}

// multiplexers holds y = s ? a : b in each text format.
var multiplexers = map[string]string{
	"m.aag":   "aag 6 3 0 1 3\n2\n4\n6\n13\n8 2 4\n10 3 6\n12 9 11\ni0 s\ni1 a\ni2 b\no0 y\nc\ngröße\n",
	"m.blif":  "# größe\n.model m\n.inputs s a \\\n b\n.outputs y\n.subckt mux c=s p=a q=b z=y\n.end\n.model mux\n.inputs c p q\n.outputs z\n.names c p q z\n11- 1\n0-1 1\n.end\n",
	"m.bench": "# größe\nINPUT(s)\nINPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = OR(t, u)\nt = AND(s, a)\nu = LUT 0x4 ( s, b )\n",
	"m.pla":   "# größe\n.i 3\n.o 1\n.ilb s a b\n.ob y\n.type fr\n11- 1\n0-1 1\n10- 0\n0-0 0\n.e\n",
	"m.eqn":   "# größe\nINORDER = s a b;\nOUTORDER = y;\ny = s a + (s == 0) * \"b\"'';\n",
	"m.truth": "# größe\n11011000\n",
	"m.v":     "// größe\nmodule m(input s, a, b, output y);\n  wire [1:0] both = {a, b};\n  assign y = both >> s;\nendmodule\n",
	"c.v":     "module m(s, a, b, y);\n  input s, a, b;\n  output y;\n  (* src = \"m.v:4\" *) NAND2_X1 u1(.A(s), .B(a), .Y(t));\n  not (n, s);\n  NAND2_X1 u2(.A(n), .B(b), .Y(u));\n  nand g(y, t, u);\nendmodule\n",
}

func asUTF16(s string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune("\uFEFF" + s)) {
		data = binary.LittleEndian.AppendUint16(data, unit)
	}
	return string(data)
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	variants := map[string]func(string) string{
		"clean":           func(s string) string { return s },
		"CRLF":            func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") },
		"byte-order mark": func(s string) string { return "\uFEFF" + s },
		"UTF-16":          asUTF16,
		"tabs":            func(s string) string { return strings.ReplaceAll(s, " ", "\t") },
		"trailing spaces": func(s string) string { return strings.ReplaceAll(s, "\n", "  \n") },
		"no last newline": func(s string) string { return strings.TrimSuffix(s, "\n") },
	}
	want := mustRead(t, "want.eqn", "INORDER = s a b; y = s * a + !s * b;")
	for name, content := range multiplexers {
		for variant, change := range variants {
			t.Run(name+" "+variant, func(t *testing.T) {
				got := mustRead(t, name, change(content))
				testkit.AssertSameFunction(t, want, got)
				if inputs := got.Ports().Inputs; name != "m.truth" && !slices.Equal(inputs, want.Ports().Inputs) {
					t.Errorf("inputs %q", inputs)
				}
			})
		}
		t.Run(name+" by content", func(t *testing.T) { testkit.AssertSameFunction(t, want, mustRead(t, "m.txt", content)) })
	}
}

// TestVerilogOperators compares each expression with Go's arithmetic on all values of its operands.
func TestVerilogOperators(t *testing.T) {
	truth := func(holds bool) int {
		if holds {
			return 1
		}
		return 0
	}
	signed := func(a int) int { return a - a&4*2 }
	for expression, want := range map[string]func(a, b int) int{
		"$signed(a) * $signed(b)": func(a, b int) int { return signed(a) * signed(b) },
		"$signed(a) * $signed(a)": func(a, _ int) int { return signed(a) * signed(a) },
		"$signed(a) * -3":         func(a, _ int) int { return signed(a) * -3 },
		"{{3{a[2]}}, a} * b":      func(a, b int) int { return signed(a) * b },
		"{6{a[0]}} * ~b":          func(a, b int) int { return -(a & 1) * ^b },
		"a + b":                   func(a, b int) int { return a + b },
		"a - b":                   func(a, b int) int { return a - b },
		"a * b":                   func(a, b int) int { return a * b },
		"~a":                      func(a, _ int) int { return ^a },
		"-b":                      func(_, b int) int { return -b },
		"a << b":                  func(a, b int) int { return a << b },
		"a >> b[1:0]":             func(a, b int) int { return a >> (b & 3) },
		"a | b & 5 ^ a":           func(a, b int) int { return a | (b&5 ^ a) },
		"a < b":                   func(a, b int) int { return truth(a < b) },
		"a >= b || !b":            func(a, b int) int { return truth(a >= b || b == 0) },
		"a != b && &b":            func(a, b int) int { return truth(a != b && b == 7) },
		"^a":                      func(a, _ int) int { return bits.OnesCount(uint(a)) & 1 },
		"a ? b : 4'hC":            func(a, b int) int { return truth(a != 0)*b + truth(a == 0)*12 },
		"{a[0], {2{b[2:1]}}}":     func(a, b int) int { return a&1<<4 | b>>1*5 },
		"a + b == 8 ? 1 : a[1]":   func(a, b int) int { return truth(a+b == 8 || a&2 != 0) },
	} {
		var table strings.Builder
		for bit := 5; bit >= 0; bit-- {
			for row := 63; row >= 0; row-- {
				a, b := int(bits.Reverse8(uint8(row))>>5), int(bits.Reverse8(uint8(row>>3))>>5)
				table.WriteString(strconv.Itoa(want(a, b) >> bit & 1))
			}
			table.WriteString("\n")
		}
		t.Run(expression, func(t *testing.T) {
			source := "module m(input a2, a1, a0, b2, b1, b0, output y5, y4, y3, y2, y1, y0);\nwire [2:0] a = {a2, a1, a0}, b = {b2, b1, b0};\n" +
				"assign {y5, y4, y3, y2, y1, y0} = " + expression + ";\nendmodule"
			testkit.AssertSameFunction(t, mustRead(t, "m.truth", table.String()), mustRead(t, "m.v", source))
		})
	}
}
