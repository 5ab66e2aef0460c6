package shell

import (
	"context"
	"strings"

	"aigsh/engine"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/logic"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
)

// A figure is one measure of a circuit, under its name in JSON.
type figure struct {
	name  string
	value float64
	unit  string
}

func (f figure) String() string { return strings.TrimSpace(formatFigure(f.value) + " " + f.unit) }

func countFigure(name string, n int) figure { return figure{name: name, value: float64(n)} }

// figuresOf measures a design. Power takes a simulation; the rest is a walk over the circuit.
func figuresOf(d *engine.Design, withPower bool) []figure {
	switch net := d.Circuit().(type) {
	case *aig.Network:
		return aigFigures(d, net, withPower)
	case *logic.Network:
		return logicFigures(d, net, withPower)
	case *netlist.Netlist:
		return netlistFigures(d, net, withPower)
	}
	return nil
}

func aigFigures(d *engine.Design, net *aig.Network, withPower bool) []figure {
	figures := []figure{
		countFigure("ands", net.NumAnds()),
		countFigure("levels", net.Depth()),
		{name: "delay", value: estimate.AIGDelay(net, d.Conditions())},
	}
	if withPower {
		figures = append(figures, figure{name: "power", value: estimate.AIGPower(net, d.Stimulus())})
	}
	return figures
}

func logicFigures(d *engine.Design, net *logic.Network, withPower bool) []figure {
	var cubes, literals int
	for _, node := range net.Nodes {
		cubes += node.Cover.Len()
		literals += node.Cover.NumLiterals()
	}
	figures := []figure{
		countFigure("nodes", len(net.Nodes)),
		countFigure("cubes", cubes),
		countFigure("literals", literals),
		countFigure("levels", net.Depth()),
	}
	if withPower {
		figures = append(figures, figure{name: "power", value: estimate.Logic(net, d.Stimulus()).Power})
	}
	return figures
}

func netlistFigures(d *engine.Design, net *netlist.Netlist, withPower bool) []figure {
	figures := []figure{
		countFigure("cells", net.NumCells()),
		countFigure("levels", net.Depth()),
		{name: "area", value: net.Area()},
		{name: "delay", value: estimate.NetlistDelay(net, d.Conditions()), unit: "ns"},
	}
	if withPower {
		power := estimate.NetlistPower(net, d.Stimulus(), d.Conditions())
		figures = append(figures, figure{name: "power", value: power.TotalUW, unit: "uW"})
	}
	return figures
}

// sizeOf counts the nodes or nets of a circuit, which may be nil.
func sizeOf(circuit ports.Circuit) int {
	switch net := circuit.(type) {
	case *aig.Network:
		return net.Len()
	case *logic.Network:
		return net.Len()
	case *netlist.Netlist:
		return net.NumNets()
	}
	return 0
}

// smallCircuit is the number of nodes up to which estimating power takes no time to speak of.
const smallCircuit = 500

// printChange prints the before-and-after line of a step.
func (sh *Shell) printChange(name string, s *step) {
	withPower := s.forPower || max(sizeOf(s.start.Circuit()), sizeOf(sh.design.Circuit())) <= smallCircuit
	after := figuresOf(sh.design, withPower)
	var parts []string
	if from := formOf(s.start.Circuit()); from != formOf(sh.design.Circuit()) {
		name += ": " + string(from) + " -> " + string(formOf(sh.design.Circuit()))
		for _, f := range after {
			parts = append(parts, f.name+" "+f.String())
		}
	} else {
		for i, before := range figuresOf(s.start, withPower) {
			parts = append(parts, sh.describeChange(before, after[i]))
		}
	}
	sh.printf("%s: %s\n", name, strings.Join(parts, ", "))
}

func (sh *Shell) describeChange(before, after figure) string {
	if before.String() == after.String() {
		return after.name + " " + after.String()
	}
	described := after.name + " " + formatFigure(before.value) + " -> " + after.String()
	if before.value == 0 {
		return described
	}
	c := green
	if after.value > before.value {
		c = red
	}
	return described + " (" + sh.colours.paint(c, formatChange(before.value, after.value)) + ")"
}

// jsonOnly is the O of a command whose only flag is -json.
type jsonOnly struct{ json bool }

func (o *jsonOnly) flags() []flag { return []flag{jsonFlag(&o.json)} }

var printStatsCmd = command[jsonOnly]{
	name:    "print_stats",
	aliases: []string{"ps"},
	summary: "print the size, delay and power of the circuit",
	example: "gen adder 8; print_stats",
	needs:   aNetwork,
	flags:   (*jsonOnly).flags,
	run: func(_ context.Context, sh *Shell, o jsonOnly) error {
		b := sh.design.Circuit().Ports()
		figures := append([]figure{
			countFigure("inputs", len(b.Inputs)), countFigure("outputs", len(b.Outputs)), countFigure("latches", len(b.Latches)),
		}, figuresOf(sh.design, true)...)
		if o.json {
			object := map[string]any{"name": b.Name, "form": formOf(sh.design.Circuit())}
			for _, f := range figures {
				object[f.name] = f.value
			}
			return sh.printJSON(object)
		}
		parts := make([]string, len(figures))
		for i, f := range figures {
			parts[i] = f.name + " " + f.String()
		}
		sh.printf("%s (%s): %s\n", b.Name, formOf(sh.design.Circuit()), strings.Join(parts, ", "))
		return nil
	},
}
