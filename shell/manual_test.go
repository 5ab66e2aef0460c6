package shell

import (
	"cmp"
	goflag "flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"aigsh/shell/internal/core"
)

var update = goflag.Bool("update", false, "write docs/commands.md from the declarations, and add new names to the records")

const referenceIntroduction = `# Commands

This page is made from the declarations that ` + "`help`" + ` reads, by ` + "`go test ./shell -run Reference -update`" + `.
[The shell](shell.md) describes the syntax.
`

func reference() string {
	var page strings.Builder
	page.WriteString(referenceIntroduction + "\n")
	topics := core.New(nil, nil, topics).Catalog.Topics
	topics, spellings := topics[:len(topics)-1], topics[len(topics)-1]
	for _, t := range topics {
		var links []string
		for _, e := range t.Commands {
			links = append(links, fmt.Sprintf("[%s](#%s)", e.Name, e.Name))
		}
		fmt.Fprintf(&page, "- **%s:** %s\n", t.Title, strings.Join(links, ", "))
	}
	for _, t := range topics {
		fmt.Fprintf(&page, "\n## %s\n", t.Title)
		for _, e := range t.Commands {
			fmt.Fprintf(&page, "\n### %s\n\n```text\n", e.Name)
			core.New(&page, &page, nil).PrintHelp(e)
			page.WriteString("```\n")
		}
	}
	page.WriteString("\n## ABC's spellings\n\n```text\n")
	core.New(&page, &page, nil).PrintTopic(spellings)
	return strings.TrimSuffix(page.String(), "\n") + "```\n"
}

func TestReferenceIsCurrent(t *testing.T) {
	const path = "../docs/commands.md"
	if *update {
		if err := os.WriteFile(path, []byte(reference()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if written, err := os.ReadFile(path); err != nil || string(written) != reference() {
		t.Errorf("%s is out of date; run this test with -update (%v)", path, err)
	}
}

// eachPage runs a test on the README and on each page of the manual.
func eachPage(t *testing.T, test func(t *testing.T, path, content string)) {
	paths, _ := filepath.Glob("../docs/*.md")
	for _, path := range append(paths, "../README.md") {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(filepath.Base(path), func(t *testing.T) { test(t, path, string(content)) })
	}
}

// exampleBlock matches a block marked aigsh, and the block of its output if one follows directly.
var exampleBlock = regexp.MustCompile("(?s)```aigsh\n(.*?)```(?:\n\n```text\n(.*?)```)?")

// TestManualExamples runs the examples, those of a page in one shell.
func TestManualExamples(t *testing.T) {
	examples, _ := filepath.Abs("../examples")
	eachPage(t, func(t *testing.T, _, content string) {
		sh, output := newTestShell(t)
		if err := os.CopyFS("examples", os.DirFS(examples)); err != nil {
			t.Fatal(err)
		}
		for _, block := range exampleBlock.FindAllStringSubmatch(content, -1) {
			output.Reset()
			if err := sh.RunEchoing(t.Context(), block[1]); err != nil {
				t.Fatalf("%s%v", output, err)
			}
			for line := range strings.Lines(block[2]) {
				if !strings.Contains(output.String(), line) {
					t.Errorf("the page shows %q, but the output is:\n%s", line, output)
				}
			}
		}
	})
}

var (
	manualLink    = regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]+))?\)`)
	heading       = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInAnAnchor = regexp.MustCompile(`[^\w -]`)
)

// anchors names the headings of a page as GitHub does.
func anchors(page string) (names []string) {
	for _, found := range heading.FindAllStringSubmatch(page, -1) {
		names = append(names, strings.ReplaceAll(notInAnAnchor.ReplaceAllString(strings.ToLower(found[1]), ""), " ", "-"))
	}
	return names
}

func TestManualLinks(t *testing.T) {
	eachPage(t, func(t *testing.T, path, content string) {
		for _, link := range manualLink.FindAllStringSubmatch(content, -1) {
			target, anchor := filepath.Join(filepath.Dir(path), cmp.Or(link[1], filepath.Base(path))), link[2]
			if _, err := os.Stat(target); err != nil {
				t.Error(err)
			} else if page, _ := os.ReadFile(target); anchor != "" && !slices.Contains(anchors(string(page)), anchor) {
				t.Errorf("%s has no heading for #%s", target, anchor)
			}
		}
	})
}
