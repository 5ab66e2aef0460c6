package vcd

import (
	"strconv"

	"aigsh/engine/format/internal/dump"
)

// level is the value of one bit.
type level uint8

const (
	invalid level = iota
	low
	high
	unknown
)

// levels includes the weak and undefined values that VHDL simulators dump.
var levels = [256]level{
	'0': low, 'l': low, 'L': low, '1': high, 'h': high, 'H': high,
	'x': unknown, 'X': unknown, 'z': unknown, 'Z': unknown,
	'u': unknown, 'U': unknown, 'w': unknown, 'W': unknown, '-': unknown,
}

// bitOf returns a bit of a value, counted from the right. A short value
// extends with 0, or with x if it starts with x or z.
func bitOf(value []byte, bit int) level {
	switch {
	case bit < len(value):
		return levels[value[len(value)-1-bit]]
	case levels[value[0]] == unknown:
		return unknown
	}
	return low
}

// readChanges reads the body of a file. It calls advance for each time stamp,
// and change for each value, which is never empty.
func readChanges(s *scanner, advance func(time float64), change func(code, value []byte)) {
	var vector []byte
	for word := s.next(); word != nil; word = s.next() {
		switch word[0] {
		case '#':
			time, ok := parseTime(word[1:])
			if !ok {
				s.failf("%.40q is not a time; expected one such as #100", word)
				return
			}
			advance(time)
		case '$':
			if string(word) == "$comment" {
				s.section("$comment")
			}
		case 'b', 'B':
			vector = append(vector[:0], word[1:]...)
			if code := s.next(); code != nil && len(vector) > 0 {
				change(code, vector)
			}
		case 'r', 'R', 's', 'S':
			s.next()
		default:
			if levels[word[0]] == invalid {
				s.failf("%.40q is not a value change; expected one such as 1! or b101 !", word)
			} else if len(word) > 1 {
				change(word[1:], word[:1])
			} else {
				vector = append(vector[:0], word[0])
				change(s.next(), vector) // some writers put a blank before the code
			}
		}
	}
}

func parseTime(digits []byte) (float64, bool) {
	if len(digits) == 0 {
		return 0, true // the run was stopped in the middle of a line
	}
	time, err := strconv.ParseFloat(string(digits), 64)
	return time, err == nil && digits[0] >= '0' && digits[0] <= '9'
}

// rhythm follows one variable to see whether it beats like a clock.
type rhythm struct {
	now              level
	changes          int
	lastRise, period float64
	rises, steady    int
}

// listen measures every variable of one bit over the start of the body.
func listen(s *scanner) func(code string) dump.Beat {
	const leastRises = 4
	rhythms, time := map[string]*rhythm{}, 0.0
	readChanges(s, func(t float64) { time = t }, func(code, value []byte) {
		r := rhythms[string(code)]
		if r == nil {
			r = &rhythm{now: unknown}
			rhythms[string(code)] = r
		}
		r.observe(bitOf(value, 0), time)
	})
	return func(code string) dump.Beat {
		r := rhythms[code]
		if r == nil {
			return dump.Beat{}
		}
		// The first two rises set the period, and one more may follow a pause.
		return dump.Beat{Changes: float64(r.changes), Regular: r.rises >= leastRises && r.steady >= r.rises-3}
	}
}

func (r *rhythm) observe(value level, time float64) {
	if value != r.now && value != unknown && r.now != unknown {
		r.changes++
		if value == high {
			if r.rises++; r.rises > 2 && time-r.lastRise == r.period {
				r.steady++
			}
			r.lastRise, r.period = time, time-r.lastRise
		}
	}
	r.now = value
}
