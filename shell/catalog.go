package shell

import (
	"maps"
	"slices"

	"aigsh/scripts"
)

// A topic is one heading of help and of the manual.
type topic struct {
	key      string // what a script's "topic:" line and "help KEY" call it
	title    string
	commands []*entry
}

// A catalog holds every command, by topic and by name.
type catalog struct {
	topics []topic
	byName map[string]*entry
}

func newCatalog() *catalog {
	c := &catalog{byName: map[string]*entry{}}
	flows := scripts.All()
	for _, t := range []struct {
		key, title string
		commands   []declaration
	}{
		{"files", "Files and circuits", fileCommands},
		{"activity", "Activity and power", activityCommands},
		{"aig", "AIG passes", aigCommands},
		{"search", "Search for power, delay or area", searchCommands},
		{"sis", "Two-level and multi-level logic", sisCommands},
		{"mapping", "Mapping and netlists", slices.Concat(mappingCommands, abcSpellings)},
		{"proof", "Proof", proofCommands},
		{"gating", "Clock gating", gatingCommands},
		{"looking", "Looking at a design", lookingCommands},
		{"shell", "The shell", shellCommands},
	} {
		filled := topic{key: t.key, title: t.title}
		for _, declared := range t.commands {
			filled.commands = append(filled.commands, declared.entry())
		}
		for _, flow := range flows {
			if flow.Topic == t.key {
				filled.commands = append(filled.commands, flowEntry(flow))
			}
		}
		c.add(filled)
	}
	return c
}

func (c *catalog) add(t topic) {
	for _, e := range t.commands {
		for _, name := range append([]string{e.name}, e.aliases...) {
			if c.byName[name] != nil {
				panic("two commands are called " + name)
			}
			c.byName[name] = e
		}
	}
	t.commands = slices.DeleteFunc(t.commands, func(e *entry) bool { return e.hidden })
	c.topics = append(c.topics, t)
}

// commandNames returns every name that can start a statement and is not hidden, sorted.
func (sh *Shell) commandNames() []string {
	names := slices.Collect(maps.Keys(sh.aliases))
	for name, e := range sh.catalog.byName {
		if !e.hidden {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
