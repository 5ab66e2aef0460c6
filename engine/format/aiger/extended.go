package aiger

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"strings"

	"aigsh/engine/aig"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// Extensions are what ABC and Yosys put after the gates of a binary file, which they then call
// XAIGER: each section is a letter, a length and that many bytes. They tell of boxes and flip-flops,
// whose pins are inputs and outputs of the file. All of these stay as they are, and so do the sections.
type Extensions struct {
	sections []byte
	inputs   int
	// reach is, by output, the last input that it reads. Boxes are in topological order,
	// so an output that came to read a later one might close a loop through a box.
	reach []int
}

// ReadExtended is Read for a file that may have extensions. They are nil if it has none.
func ReadExtended(name string, data []byte) (net *aig.Network, extensions *Extensions, notes []string, err error) {
	r := &reader{file: name}
	net, err = r.read(data)
	if err != nil {
		return nil, nil, nil, err
	}
	sections := keptSections(r.afterGates)
	if sections == nil || len(net.Latches) > 0 {
		return net, nil, r.notes, nil
	}
	reach := make([]int, net.Len())
	for i := range net.NumSources() {
		reach[net.Source(i).Node()] = i
	}
	for id := range net.Ands() {
		x, y := net.Fanins(id)
		reach[id] = max(reach[x.Node()], reach[y.Node()])
	}
	byOutput := lists.Map(net.Sinks(), func(lit aig.Lit) int { return reach[lit.Node()] })
	return net, &Extensions{sections, len(net.Inputs), byOutput}, r.notes, nil
}

// keptSections returns the sections on the hierarchy, and on the classes and reset values of registers.
func keptSections(text string) (kept []byte) {
	const head = 1 + 4
	text, found := strings.CutPrefix(text, "c")
	text = strings.TrimPrefix(text, "\n")
	for found && len(text) >= head {
		length := uint64(binary.BigEndian.Uint32([]byte(text[1:head])))
		if length > uint64(len(text)-head) {
			break
		}
		if strings.Contains("hrs", text[:1]) {
			kept = append(kept, text[:head+length]...)
		}
		text = text[head+length:]
	}
	return kept
}

// WriteExtended writes a version of the circuit that the extensions were read with. The nodes
// of a logic network are marked as look-up tables, and the gates of a netlist as its cells.
func WriteExtended(w io.Writer, circuit ports.Circuit, extensions *Extensions) error {
	if b := circuit.Ports(); len(b.Inputs) != extensions.inputs || b.NumSources() != extensions.inputs || b.NumSinks() != len(extensions.reach) {
		return errors.New("the circuit no longer has the ports that its boxes are wired to")
	}
	net, mapping, err := withMapping(circuit, extensions.reach)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	writeGraph(out, net, Binary)
	out.WriteString("c\n")
	out.Write(mapping)
	out.Write(extensions.sections)
	out.WriteString("\n") // where Yosys's abc_new stops looking for sections
	return out.Flush()
}
