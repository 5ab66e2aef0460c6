package ports

import (
	"regexp"
	"slices"
	"strconv"
)

// Word is a scalar signal, or the bits of a bus.
type Word struct {
	Name string
	Bits []int // their places in a list, the lowest index first
}

var indexed = regexp.MustCompile(`^(.+)\[(\d{1,9})\]$`)

// Words joins names such as a[0] and a[1], of which the first has that place.
func Words(names []string, first int) (words []Word) {
	places, indexes := map[string]int{}, make([]int, len(names))
	for i, name := range names {
		parts := indexed.FindStringSubmatch(name)
		if parts == nil {
			words = append(words, Word{name, []int{first + i}})
			continue
		}
		if _, known := places[parts[1]]; !known {
			places[parts[1]], words = len(words), append(words, Word{Name: parts[1]})
		}
		word := &words[places[parts[1]]]
		indexes[i], _ = strconv.Atoi(parts[2])
		word.Bits = append(word.Bits, first+i)
	}
	for _, word := range words {
		slices.SortStableFunc(word.Bits, func(a, b int) int { return indexes[a-first] - indexes[b-first] })
	}
	return words
}
