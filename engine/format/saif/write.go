package saif

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"

	"aigsh/engine/activity"
)

// Write describes the nets of a design over a million cycles of this period.
func Write(w io.Writer, design string, nets []activity.Net, periodNS float64) error {
	const cycles, psPerNS = 1e6, 1000
	duration := math.Round(cycles * periodNS * psPerNS)
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "(SAIFILE\n(SAIFVERSION \"2.0\")\n(DIRECTION \"backward\")\n(PROGRAM_NAME \"aigsh\")\n(DIVIDER / )\n")
	fmt.Fprintf(out, "(TIMESCALE 1 ps)\n(DURATION %.0f)\n(INSTANCE %s\n  (NET\n", duration, escape(cmp.Or(design, "top")))
	for _, net := range nets {
		one := math.Round(net.Probability * duration)
		fmt.Fprintf(out, "    (%s (T0 %.0f) (T1 %.0f) (TX 0) (TC %.0f) (IG 0))\n", escape(net.Name), duration-one, one, net.Toggles*cycles)
	}
	fmt.Fprint(out, "  )\n)\n)\n")
	return out.Flush()
}

// escape puts a backslash before all but letters, digits and underscores.
// Blanks cannot be spelled, and are left out as readers of names ignore them.
func escape(name string) string {
	var b strings.Builder
	for _, c := range []byte(name) {
		if c <= ' ' {
			continue
		}
		if lower := c | 0x20; c != '_' && c < 0x80 && (c < '0' || c > '9') && (lower < 'a' || lower > 'z') {
			b.WriteByte('\\')
		}
		b.WriteByte(c)
	}
	return b.String()
}
