package shell

import (
	"maps"
	"slices"

	"aigsh/shell/internal/flows"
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
	scripts := flows.All()
	for _, t := range headings() {
		filled := topic{key: t.key, title: t.title}
		for _, declared := range t.commands {
			filled.commands = append(filled.commands, declared.entry())
		}
		for _, flow := range scripts {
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
