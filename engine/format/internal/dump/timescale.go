package dump

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

var timescale = regexp.MustCompile(`^([0-9]+(?:\.[0-9]*)?) *([munpf]?)s$`)

// TimescaleNS returns the length of a unit of time such as "10 ps".
func TimescaleNS(text string) (float64, error) {
	if parts := timescale.FindStringSubmatch(strings.ToLower(text)); parts != nil {
		count, err := strconv.ParseFloat(parts[1], 64)
		if err == nil && count > 0 {
			return count * map[string]float64{"": 1e9, "m": 1e6, "u": 1e3, "n": 1, "p": 1e-3, "f": 1e-6}[parts[2]], nil
		}
	}
	return 0, fmt.Errorf("%.40q is not a time scale; write one such as 1 ns or 10 ps", text)
}
