package syntax

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// Arguments are what a script was called with.
type Arguments struct {
	List  []string          // $1, $2, ... and, all together, $*
	Named map[string]string // $name
}

var reference = regexp.MustCompile(`\$(\{\w+\}|[0-9]+|[A-Za-z]+|\*)`)

// Expand returns the words of s with the arguments filled in. A nil args
// fills in nothing. A $name that is not an argument stays as it is, because
// synthesized signals have such names. A word that is only an empty $name is
// dropped, and so is a -name before it.
func (s Statement) Expand(args *Arguments) ([]string, error) {
	var words []string
	for _, word := range s.Words {
		switch {
		case args == nil || word.Literal || !strings.Contains(word.Text, "$"):
			words = append(words, word.Text)
		case word.Text == "$*":
			words = append(words, args.List...)
		default:
			text, err := args.fill(word.Text)
			if err != nil {
				return nil, err
			}
			if text != "" {
				words = append(words, text)
			} else if last := len(words) - 1; last > 0 && words[last] == "-"+strings.Trim(word.Text, "${}") {
				words = words[:last]
			}
		}
	}
	return words, nil
}

func (a *Arguments) fill(word string) (text string, err error) {
	text = reference.ReplaceAllStringFunc(word, func(match string) string {
		name := strings.Trim(match, "${}")
		if name == "*" {
			return strings.Join(a.List, " ")
		}
		if value, ok := a.Named[name]; ok {
			return value
		}
		n, notNumber := strconv.Atoi(name)
		if notNumber != nil || n == 0 {
			return match
		}
		if n > len(a.List) {
			err = fmt.Errorf("%s is not set; give it after the script's name, or put a name with $ in single quotes", match)
			return match
		}
		return a.List[n-1]
	})
	return text, err
}
