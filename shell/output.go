package shell

import (
	"encoding/json"
	"fmt"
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
	if sh.step != nil && !sh.insideFlow() {
		sh.step.isJSON = true
	}
	sh.status.clear()
	encoder := json.NewEncoder(sh.stdout)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(object)
}

// textWidth is where the shell wraps prose and lists.
const textWidth = 80
