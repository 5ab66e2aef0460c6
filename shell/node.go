package shell

import (
	"fmt"
	"strconv"
	"strings"

	"aigsh/engine/aig"
)

// findAIGNode returns the node that the user means by n12, by 12, or by a
// port's name. An output stands for the node that drives it.
func findAIGNode(net *aig.Network, name string) (aig.ID, error) {
	for i := range net.NumSources() {
		if net.SourceName(i) == name {
			return net.Source(i).Node(), nil
		}
	}
	for i, sink := range net.Sinks() {
		if net.SinkName(i) == name {
			return sink.Node(), nil
		}
	}
	if id, err := strconv.Atoi(strings.TrimPrefix(name, "n")); err == nil && id > 0 && id < net.Len() {
		return aig.ID(id), nil
	}
	if net.NumAnds() == 0 {
		return 0, fmt.Errorf("there is no node %q; give the name of a port", name)
	}
	return 0, fmt.Errorf("there is no node %q; give the name of a port, or n%d to n%d", name, net.FirstAnd(), net.Len()-1)
}
