package core

import (
	"strings"

	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
)

// PrintTopic lists the commands of a topic.
func (sh *Shell) PrintTopic(t Topic) {
	sh.Printf("%s\n", sh.Colours.Paint(bold, t.Title))
	for _, e := range t.Commands {
		sh.Printf("  %-17s %s\n", e.Name, e.Summary)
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
		sections = append(sections, phrase.Refill(e.Details, sh.Room()))
	}
	sections = append(sections, flag.DescribeForeign(flags)...)
	if e.Steps != "" {
		sections = append(sections, "steps:\n"+indent(e.Steps))
	}
	if len(e.Aliases) > 0 {
		sections = append(sections, "also called: "+strings.Join(e.Aliases, ", "))
	}
	sh.Printf("%s\n", strings.Join(sections, "\n\n"))
	if e.Example != "" { // on one line, to be copied
		sh.Print("\nexample: " + sh.Colours.Paint(Cyan, e.Example) + "\n")
	}
}

func indent(lines string) string {
	return strings.ReplaceAll("  "+strings.ReplaceAll(lines, "\n", "\n  "), "\n  \n", "\n\n")
}
