package liberty

import (
	"bytes"
	"compress/gzip"
	"io"
	"maps"
	"os"
	"testing"

	"aigsh/engine/cells"
	"aigsh/engine/internal/testkit"
)

func sky130(t testing.TB) []byte {
	packed, err := os.ReadFile(testkit.Shared(t, "corpus/cells/sky130hd_tt.lib.gz"))
	if err != nil {
		t.Fatal(err)
	}
	unpacker, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		t.Fatal(err)
	}
	data, err := io.ReadAll(unpacker)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestSky130(t *testing.T) {
	lib, err := Read("sky130.lib", sky130(t))
	if err != nil {
		t.Fatal(err)
	}
	kinds := map[cells.Kind]int{}
	for _, cell := range lib.Cells {
		kinds[cell.Kind]++
	}
	want := map[cells.Kind]int{cells.Combinational: 334, cells.FlipFlop: 45, cells.Latch: 18, cells.ClockGate: 6, cells.Tristate: 13, cells.Opaque: 12}
	if !maps.Equal(kinds, want) || lib.Volts != 1.8 {
		t.Errorf("got %v at %g V, want %v at 1.8 V", kinds, lib.Volts, want)
	}
}

func BenchmarkSky130(b *testing.B) {
	data := sky130(b)
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		if _, err := Read("sky130.lib", data); err != nil {
			b.Fatal(err)
		}
	}
}
