package ports

import (
	"strconv"
	"strings"
)

// Numbered returns count names for ports that have none, as ABC makes them:
// the prefix and an index, padded with zeros to the width of the largest.
func Numbered(prefix string, count int) []string {
	names := make([]string, count)
	width := len(strconv.Itoa(count - 1))
	for i := range names {
		digits := strconv.Itoa(i)
		names[i] = prefix + strings.Repeat("0", width-len(digits)) + digits
	}
	return names
}

// Anonymous returns a combinational boundary with numbered ports.
func Anonymous(inputs, outputs int) Boundary {
	return Boundary{Inputs: Numbered("pi", inputs), Outputs: Numbered("po", outputs)}
}
