// Package phrase words figures, counts and lists, in one way for every command, picture and page.
package phrase

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"aigsh/internal/ident"
	"aigsh/internal/portable"
)

// Figure prints x to four significant digits or its whole part, whichever says more.
func Figure(x float64) string {
	const significant = 4
	if x == math.Trunc(x) {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	wholeDigits := portable.Decade(x) + 1
	return strconv.FormatFloat(x, 'f', max(significant-wholeDigits, 0), 64)
}

// Change prints the change from before to after as a signed percentage.
func Change(before, after float64) string {
	if before == 0 {
		return ""
	}
	return fmt.Sprintf("%+.1f%%", 100*(after-before)/before)
}

// Counted returns "1 latch" or "2 latches".
func Counted(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "ch") || strings.HasSuffix(noun, "s") || strings.HasSuffix(noun, "x"):
		noun += "es"
	default:
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// Quantity prints a figure with its unit, which may be empty.
func Quantity(x float64, unit string) string { return strings.TrimSpace(Figure(x) + " " + unit) }

// Rate prints a probability, or toggles a cycle.
func Rate(x float64) string { return strconv.FormatFloat(x, 'f', 4, 64) }

// Share prints part as a percentage of whole.
func Share(part, whole float64) string {
	if whole == 0 {
		return "-"
	}
	return fmt.Sprintf("%.1f%%", 100*part/whole)
}

// Shorten cuts text that is longer than so many characters, and marks the cut.
func Shorten(text string, longest int) string {
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest-1]) + "…"
	}
	return text
}

// Some joins the first few of many names, and counts the rest.
func Some(names []string) string { return AtMost(4, names) }

// AtMost is Some for that many names.
func AtMost(few int, names []string) string {
	if len(names) <= few+1 {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:few], ", "), len(names)-few)
}

// Heading names a column or an axis with its unit, which may be empty.
func Heading(name, unit string) string {
	if unit == "" {
		return name
	}
	return name + " (" + unit + ")"
}

// Runs folds each run of names such as a[3] a[2] a[1] into one, a[3..1].
func Runs(names []string) (folded []string) {
	for len(names) > 0 {
		name, run := names[0], ident.LeadingRun(names)
		if run.Len() > 1 {
			name = fmt.Sprintf("%s[%d..%d]", run.Bus, run.First, run.Last)
		}
		folded, names = append(folded, name), names[run.Len():]
	}
	return folded
}

// Sentence gives a line of the shell's own words a capital and a full stop.
func Sentence(line string) string { return strings.ToUpper(line[:1]) + line[1:] + "." }
