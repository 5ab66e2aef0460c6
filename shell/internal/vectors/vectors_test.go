package vectors_test

import (
	"fmt"
	"strings"
	"testing"

	"aigsh/internal/ident"
	"aigsh/shell/internal/vectors"
)

// FuzzVector checks that an accepted vector, written out as numbers, reads as the same bits.
func FuzzVector(f *testing.F) {
	inputs := []string{"a[2]", "a[1]", "en", "a[0]"}
	for _, seed := range []string{"1010", "10_1 0*3", "a=5,en=1", "a=0x7 a[1]=0 *2", "a=0b11", "a=8", "=", "*"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, vector string) {
		first, second := vectors.NewReader(inputs), vectors.NewReader(inputs)
		if _, repeats, _ := strings.Cut(vector, "*"); len(repeats) > 4 || first.Add(vector) != nil {
			return
		}
		want, pairs := first.Finish(), ""
		for _, word := range ident.Words(inputs, 0) {
			pairs += fmt.Sprintf("%s=%v ", word.Name, vectors.Value(word, want, 0))
		}
		if err := second.Add(pairs); err != nil {
			t.Fatal(err)
		}
		got := second.Finish()
		for column, name := range inputs {
			if got.Value(0, column) != want.Value(0, column) {
				t.Errorf("%q and %q differ in %s", vector, pairs, name)
			}
		}
	})
}
