package core

import "strings"

// A Style is the tool whose output and defaults the shell takes on.
type Style int

const (
	OwnStyle Style = iota
	ABCStyle
)

func (s Style) String() string { return [...]string{"aigsh", "abc"}[s] }

// Speaks reports whether the running command is meant as that tool would take it.
// The steps of a built-in script never are.
func (sh *Shell) Speaks(tool string) bool {
	return strings.EqualFold(sh.Style.String(), tool) && !sh.isInBuiltIn()
}
