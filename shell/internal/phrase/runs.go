package phrase

import (
	"fmt"
	"regexp"
	"strconv"
)

var busBit = regexp.MustCompile(`^(.+)\[(0|[1-9][0-9]{0,8})\]$`)

// Runs folds each run of names such as a[3] a[2] a[1] into one, a[3..1].
func Runs(names []string) []string {
	var folded []string
	for i := 0; i < len(names); {
		name, length := longestRun(names[i:])
		folded, i = append(folded, name), i+length
	}
	return folded
}

func longestRun(names []string) (name string, length int) {
	match := busBit.FindStringSubmatch(names[0])
	if match == nil {
		return names[0], 1
	}
	first, _ := strconv.Atoi(match[2]) // the pattern admits only numbers
	for _, step := range []int{1, -1} {
		length = 1
		for length < len(names) && names[length] == fmt.Sprintf("%s[%d]", match[1], first+step*length) {
			length++
		}
		if length > 1 {
			return fmt.Sprintf("%s[%d..%d]", match[1], first, first+step*(length-1)), length
		}
	}
	return names[0], 1
}
