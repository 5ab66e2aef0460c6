package flag

import (
	"slices"
	"strings"

	"aigsh/internal/lists"
)

// A Status says what becomes of a flag of another tool's.
type Status int

const (
	Honoured Status = iota
	NoEffect
	Refused // its help says why
)

// Foreign declares a flag that is there for the scripts of another tool. It is a switch if placeholder is empty.
func Foreign(tool string, status Status, name, placeholder, help string, put func(word string) error) Flag {
	f := Custom(Accessors{func() string { return "" }, put}, name, placeholder, help)
	f.tool, f.status = tool, status
	return f
}

// IsForeign reports whether f is another tool's.
func (f Flag) IsForeign() bool { return f.tool != "" }

// OptionalNumber is the placeholder of a flag that some scripts give a number, and others none.
const OptionalNumber = "[X]"

func (f Flag) mayStandAlone() bool { return f.placeholder == OptionalNumber }

// Own returns the flags that are not another tool's.
func Own(flags []Flag) []Flag { return ofTool(flags, "") }

func ofTool(flags []Flag, tool string) []Flag {
	return lists.Filter(flags, func(f Flag) bool { return f.tool == tool })
}

// DescribeForeign returns a section of help for each other tool that has flags here.
func DescribeForeign(flags []Flag) (sections []string) {
	var tools []string
	for _, f := range flags {
		if f.tool != "" && !slices.Contains(tools, f.tool) {
			tools = append(tools, f.tool)
			sections = append(sections, f.tool+"'s flags:\n"+describeByStatus(ofTool(flags, f.tool)))
		}
	}
	return sections
}

// describeByStatus gives one line to all the flags in a row of which the same is said.
func describeByStatus(flags []Flag) string {
	var lines, spellings []string
	for i, f := range flags {
		spellings = append(spellings, f.Spelling())
		if i+1 < len(flags) && flags[i+1].Help == f.Help {
			continue
		}
		switch listed := strings.Join(spellings, " "); f.status {
		case Honoured:
			lines = append(lines, "  "+listed+": "+f.Help)
		case NoEffect:
			lines = append(lines, "  no effect: "+listed)
		case Refused:
			lines = append(lines, "  refused: "+listed+"; "+f.Help)
		}
		spellings = nil
	}
	return strings.Join(lines, "\n")
}
