package main

import (
	"regexp"
	"strings"
	"testing"
)

func TestPrintsWhatItMeasuresAndWhatIsMissing(t *testing.T) {
	e := experiments[1]
	e.trials = under(randomInputs, []trial{{circuit: "rom_i5_o4", change: -20}, {circuit: "dalu"}, {circuit: "multiplier_6x4", change: -10}})
	var out strings.Builder
	if err := reproduce(t.Context(), &out, t.TempDir(), 0, []experiment{e}); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{`\| rom_i5_o4 \| -20.0% \|( -[0-9.]+% \|){3}\n`, `\| \*\*mean\*\* \| -15.0% \|`, `Not found: dalu\.`} {
		if !regexp.MustCompile(want).MatchString(out.String()) {
			t.Errorf("no match for %s in:\n%s", want, out.String())
		}
	}
}
