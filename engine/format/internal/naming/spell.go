// Package naming gives the signals of a circuit names that a format can
// spell, and that do not collide.
package naming

import (
	"strings"
)

// Without returns name with an underscore in place of each blank, control
// character and forbidden byte. It never returns the empty string.
func Without(name, forbidden string) string {
	var changed []byte
	for i := range len(name) {
		if c := name[i]; c <= ' ' || c == 0x7F || strings.IndexByte(forbidden, c) >= 0 {
			if changed == nil {
				changed = []byte(name)
			}
			changed[i] = '_'
		}
	}
	switch {
	case changed != nil:
		return string(changed)
	case name == "":
		return "_"
	}
	return name
}
