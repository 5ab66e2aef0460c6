package ident

import "strconv"

// Pool hands out distinct names. The zero Pool is empty.
type Pool struct {
	suffixes map[string]int // for each name taken, the last suffix tried on it
}

// PoolOf returns a pool in which the names of these lists are taken.
func PoolOf(lists ...[]string) *Pool {
	p := &Pool{suffixes: map[string]int{}}
	for _, list := range lists {
		for _, name := range list {
			p.suffixes[name] = 0
		}
	}
	return p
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

// Node returns the name of a node that has none: n and its number, unless that is taken.
// Different numbers give different names, so the pool need not grow.
func (p *Pool) Node(number int) string {
	name := "n" + strconv.Itoa(number)
	for p.Has(name) {
		name += "_"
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
