package draw

import (
	"slices"

	"aigsh/engine/cells"
	"aigsh/internal/lists"
)

// holds reports whether a loop may pass through the symbol.
func (s *symbol) holds() bool { return s.Kind != cells.Combinational && s.Kind != cells.ClockGate }

// columnsOf lets signals flow from left to right. The registers of one stage of a pipeline share a column,
// and those that feed themselves come after the logic that does so, as in a textbook's state machine.
func columnsOf(symbols []*symbol) []int {
	fanins := forwardFanins(symbols)
	stages := longestPaths(fanins, make([]int, len(symbols)), func(i int) bool { return symbols[i].holds() })
	floors := lists.Map(symbols, func(s *symbol) int { return min(len(s.In), 1) })
	for {
		columns, isSettled := longestPaths(fanins, floors, func(int) bool { return true }), true
		last, byStage := 1, map[int]int{}
		for i, s := range symbols {
			if s.holds() && s.Kind != cells.Opaque {
				byStage[stages[i]] = max(byStage[stages[i]], columns[i])
			}
			if s.port == "" {
				last = max(last, columns[i]+1)
			}
		}
		for i, s := range symbols {
			if s.holds() && s.Kind != cells.Opaque && columns[i] < byStage[stages[i]] {
				floors[i], isSettled = byStage[stages[i]], false
			}
			if s.port != "" && len(s.In) > 0 {
				columns[i] = last
			}
		}
		if isSettled {
			return columns
		}
	}
}

// forwardFanins lists the symbols that each reads, but for the wires that lead from a loop's register toward such a register.
func forwardFanins(symbols []*symbol) [][]int {
	drivers, fanins := map[int][]int{}, make([][]int, len(symbols))
	for i, s := range symbols {
		for _, pin := range s.Out {
			drivers[pin.From] = append(drivers[pin.From], i)
		}
	}
	for i, s := range symbols {
		for _, pin := range s.In {
			if pin.From >= 0 {
				fanins[i] = append(fanins[i], drivers[pin.From]...)
			}
		}
	}
	isInLoop, feedsLoop := make([]bool, len(symbols)), make([]bool, len(symbols))
	for i, s := range symbols {
		if !s.holds() {
			continue
		}
		reached := make([]bool, len(symbols))
		for queue := slices.Clone(fanins[i]); len(queue) > 0; queue = queue[1:] {
			if !reached[queue[0]] {
				reached[queue[0]], queue = true, append(queue, fanins[queue[0]]...)
			}
		}
		isInLoop[i] = reached[i]
		for j := 0; isInLoop[i] && j < len(reached); j++ {
			feedsLoop[j] = feedsLoop[j] || reached[j]
		}
	}
	for i := range fanins {
		fanins[i] = slices.DeleteFunc(fanins[i], func(from int) bool { return feedsLoop[i] && isInLoop[from] })
	}
	return fanins
}

// longestPaths gives each node its floor or, if that is more, the most of any fanin, which adds one if it counts.
func longestPaths(fanins [][]int, floors []int, counts func(node int) bool) []int {
	lengths := slices.Clone(floors)
	for isSettled := false; !isSettled; {
		isSettled = true
		for i := range fanins {
			for _, from := range fanins[i] {
				length := lengths[from]
				if counts(from) {
					length++
				}
				if length > lengths[i] {
					lengths[i], isSettled = length, false
				}
			}
		}
	}
	return lengths
}
