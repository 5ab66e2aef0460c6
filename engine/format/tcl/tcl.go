// Package tcl writes activity as the commands that power analysers source.
package tcl

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode"

	"aigsh/engine/activity"
)

// Write gives each net a set_switching_activity command, for a clock of this period.
func Write(w io.Writer, nets []activity.Net, periodNS float64) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "# Switching activity from aigsh. Periods are in nanoseconds.")
	for _, net := range nets {
		fmt.Fprintf(out, "set_switching_activity -static_probability %.6g -toggle_rate %.6g -period %g [get_nets %s]\n",
			net.Probability, net.Toggles, periodNS, quote(net.Name))
	}
	return out.Flush()
}

// quote makes a name one word in which Tcl substitutes nothing.
func quote(name string) string {
	if !strings.ContainsAny(name, `{}\`) && !strings.ContainsFunc(name, unicode.IsControl) {
		return "{" + name + "}"
	}
	var b strings.Builder
	for _, r := range name {
		switch {
		case unicode.IsControl(r):
			fmt.Fprintf(&b, `\u%04x`, r)
		case strings.ContainsRune(` "#$;[\]{}`, r):
			b.WriteString(`\` + string(r))
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}
