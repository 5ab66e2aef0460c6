// Package ident takes the names of signals apart, and makes new ones that do not collide.
package ident

import (
	"slices"
	"strconv"
	"strings"
)

// Bit returns the name of one bit of a bus, such as "a[3]".
func Bit(bus string, index int) string { return bus + "[" + strconv.Itoa(index) + "]" }

// SplitBit undoes Bit. It reports false for any name that Bit could not have made, such as "a[03]".
func SplitBit(name string) (bus string, index int, ok bool) {
	open := strings.LastIndexByte(name, '[')
	if open < 1 || !strings.HasSuffix(name, "]") {
		return "", 0, false
	}
	digits := name[open+1 : len(name)-1]
	number, err := strconv.ParseInt(digits, 10, 32)
	if err != nil || strconv.FormatInt(number, 10) != digits {
		return "", 0, false
	}
	return name[:open], int(number), true
}

// A Run is neighbours in a list whose indexes count up or down, such as a[3] a[2] a[1].
type Run struct {
	Bus         string
	First, Last int
}

// Len counts the names of the run.
func (r Run) Len() int { return max(r.First-r.Last, r.Last-r.First) + 1 }

// LeadingRun returns the run that starts a list. Its Len is 1 if the first name stands alone.
func LeadingRun(list []string) Run {
	bus, first, ok := SplitBit(list[0])
	run := Run{bus, first, first}
	for _, step := range []int{1, -1} {
		for ok && run.Len() < len(list) && list[run.Len()] == Bit(bus, run.Last+step) {
			run.Last += step
		}
		if run.Len() > 1 {
			break
		}
	}
	return run
}

// A Word is a scalar signal, or the bits of a bus.
type Word struct {
	Name string
	Bits []int // their places in a list, the lowest index first
}

// Words joins the bits of each bus, wherever they stand in a list. The list's first name has that place.
func Words(list []string, first int) (words []Word) {
	wordOf, indexes := map[string]int{}, make([]int, len(list))
	for i, name := range list {
		bus, index, ok := SplitBit(name)
		if !ok {
			words = append(words, Word{name, []int{first + i}})
			continue
		}
		if _, known := wordOf[bus]; !known {
			wordOf[bus], words = len(words), append(words, Word{Name: bus})
		}
		word := &words[wordOf[bus]]
		indexes[i], word.Bits = index, append(word.Bits, first+i)
	}
	for _, word := range words {
		slices.SortStableFunc(word.Bits, func(a, b int) int { return indexes[a-first] - indexes[b-first] })
	}
	return words
}
