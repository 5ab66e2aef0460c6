package blif

import "strings"

// realNames reads the comments in which Yosys tells ABC what its signals are
// called, such as "# ys__n0  \a [3]". It returns nil for a file with none.
func realNames(source string) (names map[string]string) {
	for {
		const marker = "\n# ys__n"
		at := strings.Index(source, marker)
		if at < 0 {
			return names
		}
		source = source[at+len("\n# "):]
		line, _, _ := strings.Cut(source, "\n")
		if words := strings.Fields(line); len(words) > 1 && strings.HasPrefix(words[1], `\`) {
			if names == nil {
				names = map[string]string{}
			}
			names[words[0]] = strings.Join(words[1:], "")[1:]
		}
	}
}
