package core

import (
	"strings"

	"aigsh/shell/internal/flag"
)

// PrintTopic lists the commands of a topic.
func (sh *Shell) PrintTopic(t Topic) {
	sh.Printf("%s\n", sh.Colours.Paint(bold, t.Title))
	for _, e := range t.Commands {
		sh.Printf("  %-16s %s\n", e.Name, e.Summary)
	}
	sh.Printf("\n")
}

// PrintHelp prints the page of a command.
func (sh *Shell) PrintHelp(e *Entry) {
	flags, _ := e.Prepare()
	sections := []string{sh.Colours.Paint(bold, e.Name) + " - " + e.Summary, "usage: " + flag.Synopsis(e.Name, flags)}
	if own := flag.Own(flags); len(own) > 0 {
		sections = append(sections, flag.DescribeFlags(own))
	}
	if e.Details != "" {
		sections = append(sections, e.Details)
	}
	sections = append(sections, flag.DescribeForeign(flags)...)
	if e.Steps != "" {
		sections = append(sections, "steps:\n"+indent(e.Steps))
	}
	if len(e.Aliases) > 0 {
		sections = append(sections, "also called: "+strings.Join(e.Aliases, ", "))
	}
	if e.Example != "" {
		sections = append(sections, "example: "+sh.Colours.Paint(Cyan, e.Example))
	}
	sh.Printf("%s\n", strings.Join(sections, "\n\n"))
}

func indent(lines string) string {
	return strings.ReplaceAll("  "+strings.ReplaceAll(lines, "\n", "\n  "), "\n  \n", "\n\n")
}
