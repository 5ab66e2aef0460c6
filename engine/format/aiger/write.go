package aiger

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"strconv"
	"strings"

	"aigsh/engine/aig"
	"aigsh/engine/format/internal/fit"
	"aigsh/engine/format/internal/naming"
	"aigsh/engine/format/internal/portlist"
	"aigsh/engine/ports"
)

// Encoding chooses between the two kinds of file.
type Encoding uint8

// The encodings, which go by the extensions .aig and .aag.
const (
	Binary Encoding = iota
	ASCII
)

var holds = fit.Format{Name: "AIGER", Latches: true, Resets: true}

// Write writes a circuit with its symbols. An AIG is written node for node.
// The warnings say what the format could not hold.
func Write(w io.Writer, circuit ports.Circuit, encoding Encoding) (warnings []string, err error) {
	net, warnings := holds.AIG(circuit)
	out := bufio.NewWriter(w)
	writeGraph(out, net, encoding)
	return append(warnings, writeSymbols(out, net)...), out.Flush()
}

func writeGraph(out *bufio.Writer, net *aig.Network, encoding Encoding) {
	ascii := encoding == ASCII
	fmt.Fprintln(out, [...]string{Binary: "aig", ASCII: "aag"}[encoding],
		net.Len()-1, len(net.Inputs), len(net.Latches), len(net.Outputs), net.NumAnds())
	for i := 0; ascii && i < len(net.Inputs); i++ {
		writeLits(out, net.Source(i))
	}
	for i, latch := range net.Latches {
		own := net.Source(net.LatchSource(i))
		fields := []aig.Lit{own, net.Sinks()[net.LatchSink(i)]}
		if latch.Init == ports.One {
			fields = append(fields, aig.True)
		} else if latch.Init != ports.Zero {
			fields = append(fields, own)
		}
		if !ascii {
			fields = fields[1:]
		}
		writeLits(out, fields...)
	}
	for _, lit := range net.Sinks()[:len(net.Outputs)] {
		writeLits(out, lit)
	}
	for id := range net.Ands() {
		if small, large := net.Fanins(id); ascii {
			writeLits(out, id.Lit(), large, small)
		} else {
			deltas := binary.AppendUvarint(out.AvailableBuffer(), uint64(id.Lit()-large))
			out.Write(binary.AppendUvarint(deltas, uint64(large-small)))
		}
	}
}

func writeLits(out *bufio.Writer, lits ...aig.Lit) {
	line := out.AvailableBuffer()
	for _, lit := range lits {
		line = append(strconv.AppendUint(line, uint64(lit), 10), ' ')
	}
	line[len(line)-1] = '\n'
	out.Write(line)
}

func writeSymbols(out *bufio.Writer, net *aig.Network) (warnings []string) {
	// Only a source's or an output's own name matters here, so each sink counts as a signal.
	c := naming.Circuit{Boundary: &net.Boundary, Signals: net.NumSources(), Hint: func(int) string { return "" }}
	signals := map[aig.Lit]int{}
	for i := range net.NumSources() {
		signals[net.Source(i)] = i
	}
	for _, lit := range net.Sinks() {
		if _, known := signals[lit]; !known {
			signals[lit] = c.Signals
			c.Signals++
		}
		c.Sinks = append(c.Sinks, signals[lit])
	}
	names := naming.New(c, naming.Style{Spell: spell})
	list := func(kind string, symbols []string) {
		for i, name := range symbols {
			out.WriteString(kind + strconv.Itoa(i) + " " + name + "\n")
		}
	}
	list("i", names.Signals[:len(net.Inputs)])
	list("l", names.Signals[len(net.Inputs):net.NumSources()])
	list("o", names.Outputs)
	if net.Name != "" {
		out.WriteString("c\n" + modelComment + spell(net.Name) + "\n" + portlist.Comment("", &net.Boundary))
	}
	return names.Warnings(holds.Name)
}

// spell keeps the blanks inside a name.
func spell(name string) string {
	if name != "" && name == strings.Trim(name, " ") && !strings.ContainsFunc(name, func(r rune) bool { return r < ' ' }) {
		return name
	}
	return naming.Without(name, "")
}
