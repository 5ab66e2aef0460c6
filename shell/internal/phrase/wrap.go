package phrase

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

var (
	// unbroken matches a word, together with all of a quotation that opens in it.
	unbroken = regexp.MustCompile(`(?:"[^"]*"|\S)+`)
	// lead matches the indent of a line, with the first column if it is a row of a list.
	lead       = regexp.MustCompile(`^ *(\S.{0,24}?  +)?`)
	colourCode = regexp.MustCompile("\x1b\\[[0-9;]*m")
)

// Width counts the characters of text that a terminal shows.
func Width(text string) int {
	return utf8.RuneCountInString(colourCode.ReplaceAllString(text, ""))
}

// Wrap breaks text into lines of at most width characters, unless one word or quotation is longer.
func Wrap(text string, width int) []string {
	return fill(unbroken.FindAllString(strings.Join(strings.Fields(text), " "), -1), width)
}

// WrapTerms is Wrap for a list or a sum. It breaks after a comma or before a plus, and elsewhere only if it must.
func WrapTerms(text string, width int) []string {
	var pieces []string
	for term := range strings.SplitSeq(strings.NewReplacer(", ", ",\n", "; ", ";\n", " + ", "\n+ ", " | ", "\n| ").Replace(text), "\n") {
		if Width(term) > width {
			pieces = append(pieces, strings.Fields(term)...)
		} else {
			pieces = append(pieces, strings.TrimSpace(term))
		}
	}
	return fill(pieces, width)
}

// Fold breaks each line that is wider than width, and indents what runs over.
func Fold(text string, width int) string {
	if len(text) <= width {
		return text
	}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if Width(line) <= width {
			continue
		}
		head := lead.FindString(line)
		indent := head
		if strings.TrimSpace(head) == "" {
			indent += "  "
		}
		lines[i] = head + strings.Join(WrapTerms(line[len(head):], width-Width(indent)), "\n"+strings.Repeat(" ", Width(indent)))
	}
	return strings.Join(lines, "\n")
}

// Refill wraps anew the paragraphs that are wider than width, and have no indented line.
func Refill(text string, width int) string {
	paragraphs := strings.Split(text, "\n\n")
	for i, paragraph := range paragraphs {
		if Fold(paragraph, width) != paragraph && !strings.Contains("\n"+paragraph, "\n ") {
			paragraphs[i] = strings.Join(Wrap(paragraph, width), "\n")
		}
	}
	return strings.Join(paragraphs, "\n\n")
}

func fill(pieces []string, width int) (lines []string) {
	for _, piece := range pieces {
		if last := len(lines) - 1; last >= 0 && Width(lines[last]+piece) < width {
			lines[last] += " " + piece
		} else {
			lines = append(lines, piece)
		}
	}
	return lines
}
