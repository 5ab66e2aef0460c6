package phrase

import "testing"

func TestFoldBreaksBetweenTermsAndKeepsColumns(t *testing.T) {
	for _, c := range [][2]string{
		{"short line\n", "short line\n"},
		{"y = a b c + d e f + g h i\n", "y = a b c + d e f\n  + g h i\n"},
		{"map: cells 7, area 43 um\n", "map: cells 7,\n  area 43 um\n"},
		{"  read  a circuit from a file", "  read  a circuit\n        from a file"},
		{"\x1b[1mtwenty letters and so\x1b[0m", "\x1b[1mtwenty letters and\n  so\x1b[0m"},
	} {
		if got := Fold(c[0], 20); got != c[1] {
			t.Errorf("%q gives %q, not %q", c[0], got, c[1])
		}
	}
}
