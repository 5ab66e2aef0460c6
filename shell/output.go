package shell

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// printf prints a result, on standard output.
func (sh *Shell) printf(format string, args ...any) {
	sh.status.clear()
	fmt.Fprintf(sh.stdout, format, args...)
}

// remarkf prints one line about what a pass did, unless the pass is only a step of a flow.
func (sh *Shell) remarkf(format string, args ...any) {
	if !sh.insideFlow() {
		sh.printf(format+"\n", args...)
	}
}

// notef prints one line of side information, on standard error.
func (sh *Shell) notef(format string, args ...any) {
	sh.status.clear()
	fmt.Fprintln(sh.stderr, sh.errColours.paint(faint, fmt.Sprintf(format, args...)))
}

// warnf prints one line about something that the user may not have meant, on standard error.
func (sh *Shell) warnf(format string, args ...any) {
	sh.status.clear()
	fmt.Fprintln(sh.stderr, sh.errColours.paint(yellow, "warning:"), fmt.Sprintf(format, args...))
}

// printJSON prints object, a struct with json tags, on one line.
func (sh *Shell) printJSON(object any) error {
	sh.status.clear()
	encoder := json.NewEncoder(sh.stdout)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(object)
}

// formatFigure prints x to four significant digits or its whole part, whichever says more.
func formatFigure(x float64) string {
	const significant = 4
	if x == math.Trunc(x) {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	wholeDigits := int(math.Floor(math.Log10(math.Abs(x)))) + 1
	return strconv.FormatFloat(x, 'f', max(significant-wholeDigits, 0), 64)
}

// formatChange prints the change from before to after as a signed percentage.
func formatChange(before, after float64) string {
	if before == 0 {
		return ""
	}
	return fmt.Sprintf("%+.1f%%", 100*(after-before)/before)
}

// counted returns "1 latch" or "2 latches".
func counted(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "ch") || strings.HasSuffix(noun, "s") || strings.HasSuffix(noun, "x"):
		noun += "es"
	default:
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
