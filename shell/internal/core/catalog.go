package core

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"aigsh/internal/lists"
	"aigsh/shell/internal/flows"
)

// A Topic is one heading of help and of the manual.
type Topic struct {
	Key      string // what a script's "topic:" line and "help KEY" call it
	Title    string
	Commands []*Entry

	Amendments []Amendment // to the commands of any topic
}

// An Amendment changes a command that is declared elsewhere.
type Amendment struct {
	Command string
	Apply   func(Entry) *Entry
}

// A Catalog holds every command, by topic and by name.
type Catalog struct {
	Topics []Topic
	ByName map[string]*Entry
	// shadowed has a key for each command that a program has added, and the built-in one of that name, if any.
	shadowed map[string]*Entry
}

// newCatalog lists the topics, each followed by the built-in scripts that name its key.
func newCatalog(topics []Topic) *Catalog {
	c := &Catalog{ByName: map[string]*Entry{}, shadowed: map[string]*Entry{}}
	scripts := flows.All()
	amendments := map[string][]Amendment{}
	for _, t := range topics {
		for _, a := range t.Amendments {
			amendments[a.Command] = append(amendments[a.Command], a)
		}
	}
	for _, t := range topics {
		t.Commands = slices.Clone(t.Commands)
		for _, flow := range scripts {
			if flow.Topic == t.Key {
				t.Commands = append(t.Commands, FlowEntry(flow))
			}
		}
		for i, e := range t.Commands {
			for _, a := range amendments[e.Name] {
				t.Commands[i] = a.Apply(*t.Commands[i])
			}
		}
		c.add(t)
	}
	return c
}

// Entries lists commands for a topic.
func Entries(commands ...Declaration) []*Entry {
	return lists.Map(commands, Declaration.entry)
}

func (c *Catalog) add(t Topic) {
	for _, e := range t.Commands {
		for _, name := range append([]string{e.Name}, e.Aliases...) {
			if c.ByName[name] != nil {
				panic("two commands are called " + name)
			}
			c.ByName[name] = e
		}
	}
	c.Topics = append(c.Topics, t)
}

// AddOwn lists a command from another module, under the last heading of help. It may hide a
// built-in one, so that no release breaks a program by taking the name.
func (c *Catalog) AddOwn(e *Entry) error {
	if _, taken := c.shadowed[e.Name]; taken {
		return fmt.Errorf("the command %s is registered twice; give each its own name", e.Name)
	}
	if len(c.shadowed) == 0 {
		c.add(Topic{Key: "own", Title: "Your own commands"})
	}
	c.shadowed[e.Name], c.ByName[e.Name] = c.ByName[e.Name], e
	own := &c.Topics[len(c.Topics)-1]
	own.Commands = append(own.Commands, e)
	return nil
}

// isOwn reports whether a command is from another module.
func (c *Catalog) isOwn(e *Entry) bool {
	builtIn, added := c.shadowed[e.Name]
	return added && builtIn != e
}

// CommandNames returns every name that can start a statement and is not hidden, sorted.
func (sh *Shell) CommandNames() []string {
	names := slices.Collect(maps.Keys(sh.Aliases))
	for name, e := range sh.Catalog.ByName {
		if !e.Hidden {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// About returns the topic called word, or else the commands of each topic that mention word.
func (c *Catalog) About(word string) []Topic {
	var found []Topic
	for _, t := range c.Topics {
		if t.Key == word {
			return []Topic{t}
		}
		t.Commands = slices.DeleteFunc(slices.Clone(t.Commands), func(e *Entry) bool {
			return e.Hidden || !strings.Contains(strings.ToLower(e.Name+" "+e.Summary+" "+e.Details), strings.ToLower(word))
		})
		if len(t.Commands) > 0 {
			found = append(found, t)
		}
	}
	return found
}
