package main

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"aigsh/engine"
	"aigsh/engine/generate"
)

func TestPrintsWhatItMeasuresAndWhatIsMissing(t *testing.T) {
	for _, start := range []string{"aigsh", "yosys-abc"} {
		t.Run(start, func(t *testing.T) {
			if _, err := exec.LookPath(start); err != nil && start != "aigsh" {
				t.Skip(err)
			}
			e := experiment{trials: trials("rom_i5_o4", "dalu", "multiplier_3x3"), columns: []column{published(-20, 0, -10), optPower, optPowerSampled, searchForPower}}
			for i := range e.columns {
				e.columns[i].ownResyn = start == "aigsh"
			}
			var out strings.Builder
			if err := (&bench{abc: start}).reproduce(t.Context(), &out, t.TempDir(), []experiment{e}); err != nil {
				t.Fatal(err)
			}
			for _, want := range []string{`\| rom_i5_o4 \| -20.0% \|( -[0-9.]+% \|){3}\n`, `\| \*\*mean\*\* \| -15.0% \|`, `Not found: dalu\.`} {
				if !regexp.MustCompile(want).MatchString(out.String()) {
					t.Errorf("no match for %s in:\n%s", want, out.String())
				}
			}
		})
	}
}

func TestTablesAreWhatTheyAreNamed(t *testing.T) {
	const twoAndThree = "\n0111 "
	for name, want := range map[string]string{"adder_2x2": "101\n", "multiplier_2x2": "0110\n"} {
		if pla := tableOf(name); !strings.Contains(pla, twoAndThree+want) {
			t.Errorf("%s has no row %q:\n%s", name, twoAndThree+want, pla)
		}
	}
}

func TestLeastDelayOfAChainIsThatOfATree(t *testing.T) {
	if got := leastDelay(generate.And(8), engine.New()); got < 12.29 || got > 12.31 {
		t.Errorf("got %g, want three ANDs with one fanout each", got)
	}
}

func TestEveryTrialHasItsPublishedFigures(t *testing.T) {
	for _, e := range experiments {
		for _, c := range e.columns {
			if c.figure == nil && len(c.published) < len(e.trials) {
				t.Errorf("%s: %d figures for %d trials", e.title, len(c.published), len(e.trials))
			}
		}
	}
}
