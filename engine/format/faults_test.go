package format_test

import (
	"path/filepath"
	"strings"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/format"
	"aigsh/engine/format/sdf"
	"aigsh/engine/netlist"
)

// readAnything reads a file with the reader that its extension calls for.
func readAnything(t *testing.T, name, content string) (err error) {
	inverter := mustRead(t, "m.v", "module m(input a, output y); INV_X1 u(.A(a), .Y(y)); endmodule").(*netlist.Netlist)
	switch path := save(t, name, content); filepath.Ext(name) {
	case ".lib", ".genlib":
		_, err = format.ReadLibrary(t.Context(), path)
	case ".act", ".vcd", ".saif":
		_, err = format.ReadActivity(t.Context(), path, activity.Request{Circuit: inverter.Ports(), AssumedPeriodNS: 10})
	case ".sdf":
		_, err = format.ReadDelays(t.Context(), path, inverter, sdf.Typical)
	default:
		_, _, err = format.Read(t.Context(), path, format.Auto, library)
	}
	return err
}

func TestFaultsAreNamedWithTheirLine(t *testing.T) {
	for _, file := range archive(t, "faults.txtar") {
		header := strings.SplitN(file.Name, " ", 3)
		name, place, words := header[0], header[0]+":"+header[1]+": ", header[2]
		if header[1] == "0" {
			place = name + ": "
		}
		err := readAnything(t, name, string(file.Data))
		if err == nil {
			t.Errorf("%s: no error", file.Name)
		} else if _, problem, found := strings.Cut(err.Error(), place); !found || !strings.Contains(problem, words) {
			t.Errorf("%s: got %v", file.Name, err)
		}
	}
}

func TestEndlessNestingIsRefused(t *testing.T) {
	brackets := strings.Repeat("(", 100_000)
	for name, content := range map[string]string{
		"f.eqn": "y = " + brackets + "a;",
		"f.v":   "module m(input a, output y); assign y = " + brackets + "a; endmodule",
		"f.lib": "library(l) {" + strings.Repeat("g() {", 100_000),
	} {
		if err := readAnything(t, name, content); err == nil || !strings.Contains(err.Error(), name+":1: ") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestEmptyFilesAreRefused(t *testing.T) {
	for _, extension := range strings.Fields(".aig .aag .blif .bench .pla .eqn .truth .v .lib .genlib .vcd .saif .sdf") {
		if err := readAnything(t, "f"+extension, ""); err == nil || !strings.Contains(err.Error(), "f"+extension) {
			t.Errorf("%s: got %v", extension, err)
		}
	}
}
