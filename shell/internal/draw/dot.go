package draw

import (
	"fmt"
	"strings"
)

// DOT describes the scenes for Graphviz, each as a cluster.
func DOT(scenes ...Scene) string {
	var out strings.Builder
	out.WriteString("digraph circuit {\n  rankdir=BT\n  node [style=filled fontname=sans]\n  edge [arrowhead=none]\n")
	for i, scene := range scenes {
		fmt.Fprintf(&out, "  subgraph cluster%d {\n    label=%s\n    labelloc=b\n", i, dotString(scene.Caption))
		for j, it := range scene.items() {
			fmt.Fprintf(&out, "    s%d_%d [%s]\n", i, j, it.dotAttributes())
			for _, l := range it.fanins {
				fmt.Fprintf(&out, "    s%d_%d -> s%[1]d_%[3]d [%s]\n", i, l.from, j, l.dotAttributes())
			}
		}
		out.WriteString("  }\n")
	}
	out.WriteString("}\n")
	return out.String()
}

const dotCritical = ` color="` + criticalColour + `" penwidth=2`

func (it item) dotAttributes() string {
	outline := map[shape]string{oval: "shape=ellipse", box: `shape=box style="filled,rounded"`, port: "shape=box"}[it.shape]
	attributes := fmt.Sprintf("label=%s tooltip=%s fillcolor=%q %s", dotString(strings.Join(it.lines, "\n")), dotString(it.tooltip), it.fill, outline)
	switch {
	case it.outline != "":
		attributes += fmt.Sprintf(" color=%q penwidth=3", it.outline)
	case it.critical:
		attributes += dotCritical
	}
	return attributes
}

func (l link) dotAttributes() string {
	attributes := "style=solid"
	if l.inverted {
		attributes = "style=dashed arrowhead=odot"
	}
	if l.input+l.output != "" {
		attributes += fmt.Sprintf(" taillabel=%s headlabel=%s labelfontsize=8", dotString(l.output), dotString(l.input))
	}
	if l.critical {
		attributes += dotCritical
	}
	return attributes
}

var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "&", "&amp;")

func dotString(s string) string { return `"` + dotEscapes.Replace(s) + `"` }
