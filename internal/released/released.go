// Package released holds tests to the promise that a name, once released, stays.
package released

import (
	"os"
	"slices"
	"strings"
	"testing"
)

// Check compares the names in use with the record at path, which has one on each
// line. With update it adds the new ones to the record. It never takes one out.
func Check(t *testing.T, path string, names []string, update bool) {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	recorded := strings.FieldsFunc(string(content), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, name := range recorded {
		if !slices.Contains(names, name) {
			t.Errorf("%q was released, and must keep working", name)
		}
	}
	all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(recorded, names))))
	if update {
		if err := os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if len(all) > len(recorded) {
		t.Errorf("%s lacks %d names; if they are for keeps, run this test with -update", path, len(all)-len(recorded))
	}
}
