package fit

import "aigsh/engine/logic"

// Constant reports whether a node is plainly constant, with no cube or with
// one that has no literals. Most formats must spell such a node another way.
func Constant(node logic.Node) (value, constant bool) {
	for i := range node.Cover.Len() {
		empty := true
		for range node.Cover.Cube(i).Literals() {
			empty = false
			break
		}
		if empty {
			return !node.Inverted, true
		}
	}
	return node.Inverted, node.Cover.Len() == 0
}
