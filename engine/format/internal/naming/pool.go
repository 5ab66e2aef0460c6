// Package naming gives the signals of a circuit names that a format can
// spell, and that do not collide.
package naming

import (
	"strconv"
	"strings"
)

// Pool hands out distinct names. The zero Pool is empty.
type Pool struct {
	suffixes map[string]int // for each name taken, the last suffix tried on it
}

// Has reports whether name is taken.
func (p *Pool) Has(name string) bool {
	_, taken := p.suffixes[name]
	return taken
}

// Fresh takes and returns wanted, or else the first free one of wanted_1, wanted_2, ...
func (p *Pool) Fresh(wanted string) string {
	if p.suffixes == nil {
		p.suffixes = map[string]int{}
	}
	name := wanted
	for p.Has(name) {
		p.suffixes[wanted]++
		name = wanted + "_" + strconv.Itoa(p.suffixes[wanted])
	}
	p.suffixes[name] = 0
	return name
}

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

// Set returns a set of the names.
func Set(names []string) map[string]bool {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	return set
}
