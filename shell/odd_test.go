package shell

import (
	"errors"
	"os"
	"strings"
	"testing"
)

// TestEveryCommandSurvivesOddCircuits lets a command refuse, but not break or change the function.
func TestEveryCommandSurvivesOddCircuits(t *testing.T) {
	circuits := map[string]string{
		"no outputs": ".model m\n.inputs a\n.end\n",
		"wires":      ".inputs a b\n.outputs a y z one zero y\n.names a y\n1 1\n.names a z\n0 1\n.names one\n1\n.names zero\n",
		"no inputs":  ".outputs q\n.latch d q 0\n.latch q unused 1\n.names q d\n0 1\n",
		"clocks": ".inputs a b c\n.outputs p q r\n.latch x p re c 0\n.latch x q fe b 2\n.latch x r ah p 1\n" +
			".names a p q x\n11- 1\n0-1 1\n",
	}
	arguments := map[string]string{
		"opt-p": "-effort 0.01", "opt-t": "-effort 0.01", "opt-a": "-effort 0.01", "lowpower": "-effort 0.01", "pareto": "-effort 0",
		"study_cones": "-circuit", "study_estimates": "-changes 3",
		"report": "r.html", "write": "w.v", "write_activity": "w.saif", "write_cnf": "w.cnf", "write_pla": "w", "write_eqn": "w", "write_truth": "w",
	}
	for name, text := range circuits {
		for _, form := range []string{"", "strash", "map"} {
			t.Run(name+" "+form, func(t *testing.T) {
				sh, output := newTestShell(t)
				if err := errors.Join(os.WriteFile("c.blif", []byte(text), 0o600), sh.Run(t.Context(), "read c.blif; "+form)); err != nil {
					t.Fatal(err)
				}
				start := sh.Design()
				for _, e := range listedCommands() {
					output.Reset()
					sh.SetDesign(start)
					err := sh.Run(t.Context(), e.Name+" "+arguments[e.Name])
					if err != nil && strings.Contains(err.Error(), "please report") || strings.Contains(output.String(), "NaN") {
						t.Errorf("%s: %s%.600v", e.Name, output, err)
					}
				}
			})
		}
	}
}
