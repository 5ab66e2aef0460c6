package core

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"strings"

	"github.com/chzyer/readline"

	"aigsh/shell/internal/phrase"
)

// Printf prints a result, on standard output. It folds the lines that are too long for a terminal.
func (sh *Shell) Printf(format string, args ...any) {
	sh.Print(phrase.Fold(fmt.Sprintf(format, args...), sh.Room()))
}

// Print prints text as it is.
func (sh *Shell) Print(text string) {
	sh.status.clear()
	fmt.Fprint(sh.stdout, text)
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
	fmt.Fprintln(sh.stderr, sh.errColours.Paint(faint, sh.foldForStderr(fmt.Sprintf(format, args...))))
}

// Warnf prints one line about something that the user may not have meant, on standard error.
func (sh *Shell) Warnf(format string, args ...any) {
	sh.status.clear()
	fmt.Fprintln(sh.stderr, sh.foldForStderr(sh.errColours.Paint(yellow, "warning:")+" "+fmt.Sprintf(format, args...)))
}

func (sh *Shell) foldForStderr(text string) string {
	return phrase.Fold(text, cmp.Or(columnsOfTerminal(sh.status.terminal), math.MaxInt))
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
	stdout, colours, terminal := sh.stdout, sh.Colours, sh.terminal
	sh.stdout, sh.Colours, sh.terminal = w, false, nil
	return func() { sh.stdout, sh.Colours, sh.terminal = stdout, colours, terminal }
}

// TextWidth is where the shell wraps prose and lists.
const TextWidth = 80

// PrintWrapped prints a list after its lead, in as many lines as it takes.
func (sh *Shell) PrintWrapped(lead, list string) {
	lines := phrase.Wrap(list, TextWidth-len(lead)-1)
	sh.Printf("%s %s\n", lead, strings.Join(lines, "\n"+strings.Repeat(" ", len(lead)+1)))
}

// Room returns the columns of the terminal. A pipe or a file has no limit, but for a lesson.
func (sh *Shell) Room() int {
	if columns := columnsOfTerminal(sh.terminal); columns > 0 {
		return columns
	}
	if sh.Tutor != nil {
		return TextWidth
	}
	return math.MaxInt
}

// terminalOf returns w if that is a terminal, and else nil.
func terminalOf(w io.Writer) *os.File {
	if isTerminal(w) {
		return w.(*os.File)
	}
	return nil
}

// columnsOfTerminal returns 0 if there is none, or if it does not say.
func columnsOfTerminal(terminal *os.File) int {
	if terminal == nil {
		return 0
	}
	columns, _, _ := readline.GetSize(int(terminal.Fd()))
	return max(columns, 0)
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
