package liberty

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
)

func TestParsingAheadChangesNothing(t *testing.T) {
	var cells strings.Builder
	for i := range 20 {
		fmt.Fprintf(&cells, " cell (c%d) { area : %[1]d; pin (A) { direction : input } } ;\n", i)
		cells.WriteString([]string{"", "/* cell (remark) { } */", `note : " cell (quoted) {";`, "outer () { cell (inner) { } }"}[i%4])
	}
	whole := "library (l) {\n" + cells.String() + "}\n"
	for _, text := range []string{whole, whole + whole, whole[:len(whole)/2], strings.Replace(whole, "area : 13", "area 13", 1), cells.String()} {
		want, wantErr := parseWith(text, nil)
		for count := 1; count < 60; count++ {
			got, err := parseWith(text, parseAhead(text, count))
			if !reflect.DeepEqual(got, want) || !reflect.DeepEqual(err, wantErr) {
				t.Fatalf("in %d stretches, the outcome is another (%v, not %v) for\n%s", count, err, wantErr, text)
			}
		}
	}
	if first := parseAhead(whole, 1)[strings.Index(whole, "cell (c0)")]; len(first.body) != 30 {
		t.Errorf("one stretch holds %d statements, not all 30", len(first.body))
	}
}
