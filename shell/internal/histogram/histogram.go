// Package histogram counts whole numbers, and lays the counts out as rows of a table.
package histogram

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Counts holds, at index i, how often i was added.
type Counts []int

// Add counts one value, which is not negative.
func (c *Counts) Add(value int) {
	for len(*c) <= value {
		*c = append(*c, 0)
	}
	(*c)[value]++
}

// Mean returns the mean of the values, or 0 if there are none.
func (c Counts) Mean() float64 {
	sum := 0
	for value, count := range c {
		sum += value * count
	}
	return float64(sum) / float64(max(c.between(0, len(c)), 1))
}

// MarshalJSON writes a list, even if nothing was counted.
func (c Counts) MarshalJSON() ([]byte, error) { return json.Marshal(append([]int{}, c...)) }

func (c Counts) between(low, high int) int {
	sum := 0
	for _, count := range c[min(low, len(c)):min(high, len(c))] {
		sum += count
	}
	return sum
}

// A Binning gives the width of the bin that starts at low, when all values are below end.
type Binning func(low, end int) int

// Even makes up to 40 bins of one width.
func Even(_, end int) int { return (end + 39) / 40 }

// Widening gives each value below 10 a bin, then each ten, then each hundred.
func Widening(low, _ int) int {
	width := 1
	for width*10 <= low {
		width *= 10
	}
	return width
}

// Rows returns a row for each bin that is not empty: its range, its count in
// each of the columns, and a bar for the last column.
func Rows(binning Binning, columns ...Counts) [][]string {
	const longestBar = 30
	end := len(slices.MaxFunc(columns, func(a, b Counts) int { return len(a) - len(b) }))
	var rows [][]string
	var bars []int
	for low, high := 0, 0; low < end; low = high {
		high = min(low+binning(low, end), end)
		row, count, total := []string{strconv.Itoa(low)}, 0, 0
		if high > low+1 {
			row[0] = fmt.Sprintf("%d-%d", low, high-1)
		}
		for _, column := range columns {
			count = column.between(low, high)
			row, total = append(row, strconv.Itoa(count)), total+count
		}
		if total > 0 {
			rows, bars = append(rows, row), append(bars, count)
		}
	}
	for i, count := range bars {
		most := max(slices.Max(bars), longestBar)
		rows[i] = append(rows[i], strings.Repeat("#", (count*longestBar+most-1)/most))
	}
	return rows
}
