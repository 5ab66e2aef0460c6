package shell

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

type helpOptions struct{ subject string }

var helpCmd = command[helpOptions]{
	name:    "help",
	aliases: []string{"?"},
	summary: "list the commands, or describe one",
	details: "Any other word lists the commands that mention it. COMMAND -h is the same as help COMMAND.",
	example: "help; help strash; help files",
	flags: func(o *helpOptions) []flag {
		return []flag{
			argument(&o.subject, "WORD", "a command, a topic, or a word to look for").optional().offering((*Shell).commandNames),
		}
	},
	run: func(_ context.Context, sh *Shell, o helpOptions) error {
		if body, ok := sh.aliases[o.subject]; ok {
			sh.printf("%s is an alias for: %s\n", o.subject, body)
			return nil
		}
		if e := sh.catalog.byName[o.subject]; e != nil {
			sh.printHelp(e)
			return nil
		}
		topics := sh.catalog.about(o.subject)
		if len(topics) == 0 {
			_, err := sh.lookup(o.subject)
			return err
		}
		for _, t := range topics {
			sh.printTopic(t)
		}
		sh.printf("\"help COMMAND\" says more, and \"help abc\" lists ABC's spellings. New here? Type \"tutorial\".\n")
		return nil
	},
}

// about returns the topic called word, or else the commands of each topic that mention word.
func (c *catalog) about(word string) []topic {
	var found []topic
	for _, t := range c.topics {
		if t.key == word {
			return []topic{t}
		}
		t.commands = slices.DeleteFunc(slices.Clone(t.commands), func(e *entry) bool {
			return e.hidden || !strings.Contains(strings.ToLower(e.name+" "+e.summary+" "+e.details), strings.ToLower(word))
		})
		if len(t.commands) > 0 {
			found = append(found, t)
		}
	}
	return found
}

func (sh *Shell) printTopic(t topic) {
	sh.printf("%s\n", sh.colours.paint(bold, t.title))
	for _, e := range t.commands {
		sh.printf("  %-16s %s\n", e.name, e.summary)
	}
	sh.printf("\n")
}

func (sh *Shell) printHelp(e *entry) {
	flags, _ := e.prepare()
	sections := []string{sh.colours.paint(bold, e.name) + " - " + e.summary, "usage: " + synopsis(e.name, flags)}
	if len(flags) > 0 {
		sections = append(sections, describeFlags(flags))
	}
	if e.details != "" {
		sections = append(sections, e.details)
	}
	if e.steps != "" {
		sections = append(sections, "steps:\n"+indent(e.steps))
	}
	if len(e.aliases) > 0 {
		sections = append(sections, "also called: "+strings.Join(e.aliases, ", "))
	}
	if e.example != "" {
		sections = append(sections, "example: "+sh.colours.paint(cyan, e.example))
	}
	sh.printf("%s\n", strings.Join(sections, "\n\n"))
}

func indent(lines string) string {
	return strings.ReplaceAll("  "+strings.ReplaceAll(lines, "\n", "\n  "), "\n  \n", "\n\n")
}

// synopsis returns the shape of a call, such as "write [flags] FILE".
func synopsis(name string, flags []flag) string {
	if slices.ContainsFunc(flags, func(f flag) bool { return !f.isPositional }) {
		name += " [flags]"
	}
	for _, f := range flags {
		switch {
		case f.isPositional && f.isOptional:
			name += " [" + f.spelling() + "]"
		case f.isPositional:
			name += " " + f.spelling()
		}
	}
	return name
}

func describeFlags(flags []flag) string {
	const widestAligned = 28 // a longer spelling gets a line to itself
	width := 0
	for _, f := range flags {
		if n := len(f.spelling()); n <= widestAligned {
			width = max(width, n)
		}
	}
	lines := make([]string, len(flags))
	for i, f := range flags {
		spelling := f.spelling()
		if len(spelling) > width {
			spelling += "\n  " + strings.Repeat(" ", width)
		}
		lines[i] = fmt.Sprintf("  %-*s  %s", width, spelling, f.description())
	}
	return strings.Join(lines, "\n")
}

// spelling returns the flag as it is typed, such as "-cost area|power".
func (f flag) spelling() string {
	switch {
	case f.isPositional && f.isList:
		return f.name + "..."
	case f.isPositional:
		return f.name
	}
	return strings.TrimSpace("-" + f.name + " " + f.placeholder)
}

func (f flag) description() string {
	initial := f.value.String()
	if f.isSwitch() || initial == "" || initial == "0" || f.isPositional && !f.isOptional || strings.Contains(f.help, "default") {
		return f.help
	}
	return f.help + " (default " + initial + ")"
}
