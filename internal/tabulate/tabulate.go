// Package tabulate lists the truth tables of a small circuit.
package tabulate

import "aigsh/engine/aig"

// A Table holds a function's value, 0 or 1, for every vector. Source 0 is the lowest bit of the index.
type Table []byte

// Hex writes the table as a number, in which bit i is the value for vector i.
func (t Table) Hex() string {
	digits := make([]byte, (len(t)+3)/4)
	for i, value := range t {
		digits[len(digits)-1-i/4] |= value << (i % 4)
	}
	for i, digit := range digits {
		digits[i] = "0123456789ABCDEF"[digit]
	}
	return string(digits)
}

// Sinks returns the table of each sink of a small circuit.
func Sinks(net *aig.Network) []Table {
	vectors := 1 << net.NumSources()
	tables := make([]Table, net.NumSinks())
	for first := 0; first < vectors; first += 64 {
		count := min(vectors-first, 64)
		sources := make([]uint64, net.NumSources())
		for i := range sources {
			for bit := range count {
				sources[i] |= uint64((first+bit)>>i&1) << bit
			}
		}
		values := net.Eval(sources)
		for i, l := range net.Sinks() {
			for bit := range count {
				tables[i] = append(tables[i], byte((values[l.Node()]^l.Mask())>>bit&1))
			}
		}
	}
	return tables
}
