// Package signals finds the signals that the user names in a command.
package signals

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/measure"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/view"
)

// InputNames returns what Tab offers for an input.
func InputNames(sh flag.Session) []string {
	if circuit := sh.Design().Circuit(); circuit != nil {
		return circuit.Ports().Inputs
	}
	return nil
}

// Pattern matches a name or the bits of a bus. Brackets are plain text.
func Pattern(pattern string) *regexp.Regexp {
	wild := strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(strings.ToValidUTF8(pattern, "?")))
	return regexp.MustCompile(`^(?s:` + wild + `)(\[-?\d+\])?$`)
}

// MatchSources returns the inputs that a pattern names, clocks aside, or else the other sources.
func MatchSources(b *ports.Boundary, pattern string, clocks map[string]bool) ([]string, error) {
	if pattern == "" {
		pattern = "*"
	}
	fits := Pattern(pattern)
	for _, names := range [][]string{b.Inputs, b.LatchNames(), b.BoxOutputs} {
		if slices.Contains(names, pattern) {
			return []string{pattern}, nil
		}
		names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !fits.MatchString(name) || clocks[name] })
		if len(names) > 0 {
			return names, nil
		}
	}
	return nil, fmt.Errorf("no input or latch is called %q; %s", pattern, phrase.DidYouMean(pattern, b.Inputs, "print_activity lists them"))
}

// GroupByBus returns the bits of each bus from the lowest up. All other names form one group.
func GroupByBus(names []string) (groups [][]string) {
	scalars := -1
	for _, word := range ident.Words(names, 0) {
		bits := lists.Pick(names, word.Bits)
		switch isScalar := bits[0] == word.Name; {
		case isScalar && scalars >= 0:
			groups[scalars] = append(groups[scalars], word.Name)
		case isScalar:
			scalars, groups = len(groups), append(groups, bits)
		default:
			groups = append(groups, bits)
		}
	}
	return groups
}

// NodeNames is what Tab offers for a node.
func NodeNames(sh flag.Session) []string {
	const mostOffered = 20_000
	if sh.Design().Circuit() == nil || measure.Size(sh.Design().Circuit()) > mostOffered {
		return nil
	}
	return view.Of(sh.Design()).Names()
}

// NodesArgument declares any number of nodes.
func NodesArgument(p *[]string, help string) flag.Flag {
	return flag.Arguments(p, "NODE", help).Optional().Offering(NodeNames)
}

// Introduce says which node the user has named, if that goes by another name.
func Introduce(sh *core.Shell, g *view.Graph, name string) {
	if edge, err := g.Find(name); err == nil && name != g.EdgeName(edge) {
		sh.Printf("%s is %s\n", name, g.EdgeName(edge))
	}
}

// Registers returns the names that the patterns match, as registers, buses or modules, or nil if there are no patterns.
func Registers(names, patterns []string) (found []string, err error) {
	named := map[string]bool{}
	for _, pattern := range patterns {
		forms, matched := []*regexp.Regexp{Pattern(pattern), Pattern(pattern + ".*"), Pattern(pattern + "/*")}, false
		for _, name := range names {
			if slices.ContainsFunc(forms, func(p *regexp.Regexp) bool { return p.MatchString(name) }) {
				named[name], matched = true, true
			}
		}
		if !matched {
			return nil, fmt.Errorf("no register is called %q; %s", pattern, phrase.DidYouMean(pattern, names, "print_io lists them"))
		}
	}
	for _, name := range names {
		if named[name] {
			found = append(found, name)
		}
	}
	return found, nil
}
