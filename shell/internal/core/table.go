package core

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"

	"aigsh/internal/lists"
	"aigsh/shell/internal/phrase"
)

// PrintTable prints rows under a header. Columns of numbers are aligned right.
//
// A table that is wider than the terminal loses nothing. Its headings are folded, then its longest
// texts, and failing that it comes in parts, each of which repeats the first column.
func (sh *Shell) PrintTable(header []string, rows [][]string) {
	columns, room := columnsOf(header, rows), sh.Room()
	columns.fit(room)
	for i, part := range columns.split(room) {
		if i > 0 {
			sh.Printf("\n")
		}
		for line := range strings.Lines(part.render()) {
			sh.Print(strings.TrimRight(line, " \n") + "\n")
		}
	}
}

type column struct {
	heading   string
	cells     []string
	isNumeric bool
	width     int // to which its texts are folded
}

type table []*column

// cellPadding is the blank on each side of a cell.
const cellPadding = 2

var numericCell = regexp.MustCompile(`^(|-|[-+±]?[0-9][0-9.e+-]*( ?(%|x|[mµu]?[sW]|ns))?)$`)

func columnsOf(header []string, rows [][]string) (t table) {
	for i, heading := range header {
		c := &column{heading: heading, cells: make([]string, len(rows)), isNumeric: true}
		for r, row := range rows {
			if i < len(row) {
				c.cells[r], c.isNumeric = row[i], c.isNumeric && numericCell.MatchString(row[i])
			}
		}
		c.width = max(widest(c.cells), utf8.RuneCountInString(heading))
		t = append(t, c)
	}
	return t
}

func widest(texts []string) (width int) {
	for _, text := range texts {
		width = max(width, utf8.RuneCountInString(text))
	}
	return width
}

func (t table) width() int { return lists.Sum(t, func(c *column) int { return c.width + cellPadding }) }

// fit narrows the columns until they fit the room, or can go no further.
func (t table) fit(room int) {
	const narrowestText = 14
	if t.width() <= room {
		return
	}
	least := make([]int, len(t))
	for i, c := range t {
		c.width = max(widest(c.cells), widest(strings.Fields(c.heading)))
		least[i] = c.width
		if !c.isNumeric {
			words := strings.Fields(c.heading + " " + strings.Join(c.cells, " "))
			least[i] = min(c.width, max(narrowestText, widest(words)))
		}
	}
	if excess := lists.Sum(least, func(width int) int { return width + cellPadding }) - room; excess > 0 {
		for i, c := range t { // it comes in parts anyway, so texts need not be cramped
			c.width = max(least[i], min(c.width, room/2))
		}
		return
	}
	for t.width() > room {
		slackest := 0
		for i, c := range t {
			if c.width-least[i] > t[slackest].width-least[slackest] {
				slackest = i
			}
		}
		t[slackest].width -= min(t.width()-room, (t[slackest].width-least[slackest]+1)/2)
	}
}

func (t table) split(room int) (parts []table) {
	var part table
	for _, c := range t {
		if len(part) > 1 && part.width()+c.width+cellPadding > room {
			parts, part = append(parts, part), table{t[0]}
		}
		part = append(part, c)
	}
	return append(parts, part)
}

// fold keeps the blanks that indent a text.
func (c *column) fold(text string) string {
	if utf8.RuneCountInString(text) <= c.width {
		return text
	}
	indent := text[:len(text)-len(strings.TrimLeft(text, " "))]
	return indent + strings.Join(phrase.WrapTerms(text, c.width-len(indent)), "\n"+indent)
}

func (t table) render() string {
	var out strings.Builder
	var alignment tw.CellAlignment
	var rows [][]string
	for _, c := range t {
		align := tw.AlignLeft
		if c.isNumeric {
			align = tw.AlignRight
		}
		alignment.PerColumn = append(alignment.PerColumn, align)
		rows = slices.Grow(rows, len(c.cells)-len(rows))[:len(c.cells)]
		for r, cell := range c.cells {
			rows[r] = append(rows[r], c.fold(cell))
		}
	}
	writer := tablewriter.NewTable(&out,
		tablewriter.WithRenderer(renderer.NewBlueprint(tw.Rendition{
			Borders:  tw.BorderNone,
			Symbols:  tw.NewSymbols(tw.StyleASCII),
			Settings: tw.Settings{Separators: tw.Separators{BetweenColumns: tw.Off}},
		})),
		tablewriter.WithHeaderAutoFormat(tw.Off),
		tablewriter.WithHeaderAlignmentConfig(alignment),
		tablewriter.WithRowAlignmentConfig(alignment),
	)
	writer.Header(lists.Map(t, func(c *column) string { return c.fold(c.heading) }))
	if err := writer.Bulk(rows); err != nil {
		panic(err) // rows of strings are always accepted
	}
	if err := writer.Render(); err != nil {
		panic(err) // a strings.Builder cannot fail
	}
	return out.String()
}
