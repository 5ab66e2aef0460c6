package program

import (
	"embed"
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"

	"aigsh/internal/lists"
)

// The scripts only pass the command line on to "aigsh -complete", so they never go out of date.
//
//go:embed completion
var completionScripts embed.FS

var extensionOfShell = map[string]string{"bash": "bash", "zsh": "zsh", "fish": "fish", "powershell": "ps1"}

func completionScript(shell string) (string, error) {
	script, err := completionScripts.ReadFile("completion/aigsh." + extensionOfShell[shell])
	if err != nil {
		return "", errors.New("choose bash, zsh, fish or powershell")
	}
	return string(script), nil
}

// completions returns what the last of the program's arguments could become, or nothing where a file suits.
// That argument comes after an equals sign, as some shells drop an empty one.
func completions(args, commands []string) []string {
	if len(args) == 0 {
		return nil
	}
	before, partial := args[:len(args)-1], strings.TrimPrefix(args[len(args)-1], "=")
	help, previous := usage, ""
	if len(before) > 0 {
		previous = before[len(before)-1]
		if before[0] == "synth" {
			help = synthUsage
		}
	}
	var words []string
	switch {
	case previous == "-c" || previous == "-q":
		words = commands
	case previous == "-completion":
		words = slices.Collect(maps.Keys(extensionOfShell))
	case strings.HasPrefix(partial, "-"):
		words = lists.Map(regexp.MustCompile(`[ \[](-[A-Za-z]+)`).FindAllStringSubmatch(help, -1), func(match []string) string { return match[1] })
	case previous == "" && len(partial) > 1: // one letter is as likely to start a file's name
		words = []string{"synth"}
	}
	words = lists.Filter(words, func(word string) bool { return strings.HasPrefix(word, partial) })
	slices.Sort(words)
	return slices.Compact(words)
}
