package core

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"

	"github.com/chzyer/readline"
	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"

	"aigsh/shell/internal/phrase"
)

// Printf prints a result, on standard output.
func (sh *Shell) Printf(format string, args ...any) {
	sh.status.clear()
	fmt.Fprintf(sh.stdout, format, args...)
}

// Remarkf prints one line about what a pass did, unless the pass is only a step of a flow.
func (sh *Shell) Remarkf(format string, args ...any) {
	if !sh.InsideFlow() {
		sh.Printf(format+"\n", args...)
	}
}

// Notef prints one line of side information, on standard error.
func (sh *Shell) Notef(format string, args ...any) {
	sh.status.clear()
	fmt.Fprintln(sh.stderr, sh.errColours.Paint(faint, fmt.Sprintf(format, args...)))
}

// Warnf prints one line about something that the user may not have meant, on standard error.
func (sh *Shell) Warnf(format string, args ...any) {
	sh.status.clear()
	fmt.Fprintln(sh.stderr, sh.errColours.Paint(yellow, "warning:"), fmt.Sprintf(format, args...))
}

// PrintJSON prints object, a struct with json tags, on one line.
func (sh *Shell) PrintJSON(object any) error {
	if sh.step != nil && !sh.InsideFlow() {
		sh.step.isJSON = true
	}
	sh.status.clear()
	return writeJSON(cmp.Or(sh.objects, sh.stdout), object)
}

func writeJSON(w io.Writer, object any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(object)
}

// divert sends results to w, without colour, until the function that it returns is called.
func (sh *Shell) divert(w io.Writer) (restore func()) {
	stdout, colours := sh.stdout, sh.Colours
	sh.stdout, sh.Colours = w, false
	return func() { sh.stdout, sh.Colours = stdout, colours }
}

// TextWidth is where the shell wraps prose and lists.
const TextWidth = 80

// PrintWrapped prints a list after its lead, in as many lines as it takes.
func (sh *Shell) PrintWrapped(lead, list string) {
	lines := phrase.Wrap(list, TextWidth-len(lead)-1)
	sh.Printf("%s %s\n", lead, strings.Join(lines, "\n"+strings.Repeat(" ", len(lead)+1)))
}

// A colour is the parameter of an ANSI graphics sequence.
type colour string

const (
	bold   colour = "1"
	faint  colour = "2"
	red    colour = "31"
	green  colour = "32"
	yellow colour = "33"
	Cyan   colour = "36"
)

// colours says whether a stream gets colour.
type colours bool

// coloursFor allows colour on a terminal only, and honours https://no-color.org.
func coloursFor(w io.Writer) colours {
	return colours(isTerminal(w) && os.Getenv("NO_COLOR") == "")
}

// Paint returns s in colour, where colour is allowed.
func (on colours) Paint(c colour, s string) string {
	if !on || s == "" {
		return s
	}
	return "\x1b[" + string(c) + "m" + s + "\x1b[0m"
}

// isTerminal reports whether w is a terminal that understands control sequences.
func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && readline.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// PrintTable prints rows under a header. Columns of numbers are aligned right.
func (sh *Shell) PrintTable(header []string, rows [][]string) {
	var out strings.Builder
	alignment := tw.CellAlignment{PerColumn: columnAlignments(len(header), rows)}
	table := tablewriter.NewTable(&out,
		tablewriter.WithRenderer(renderer.NewBlueprint(tw.Rendition{
			Borders:  tw.BorderNone,
			Symbols:  tw.NewSymbols(tw.StyleASCII),
			Settings: tw.Settings{Separators: tw.Separators{BetweenColumns: tw.Off}},
		})),
		tablewriter.WithHeaderAutoFormat(tw.Off),
		tablewriter.WithHeaderAlignmentConfig(alignment),
		tablewriter.WithRowAlignmentConfig(alignment),
	)
	table.Header(header)
	if err := table.Bulk(rows); err != nil {
		panic(err) // rows of strings are always accepted
	}
	if err := table.Render(); err != nil {
		panic(err) // a strings.Builder cannot fail
	}
	for line := range strings.Lines(out.String()) {
		sh.Printf("%s\n", strings.TrimRight(line, " \n"))
	}
}

var numericCell = regexp.MustCompile(`^(|-|[-+±]?[0-9][0-9.e+-]*( ?(%|x|[mµu]?[sW]|ns))?)$`)

func columnAlignments(columns int, rows [][]string) []tw.Align {
	alignments := make([]tw.Align, columns)
	for column := range alignments {
		alignments[column] = tw.AlignRight
		for _, row := range rows {
			if column < len(row) && !numericCell.MatchString(row[column]) {
				alignments[column] = tw.AlignLeft
				break
			}
		}
	}
	return alignments
}
