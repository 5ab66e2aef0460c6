// Package lessons holds the tutorial, a text file for each lesson.
//
// A file starts with its title. Lines that start with a key say what to do, and
// all others are shown to the student, filled into paragraphs:
//
//	circuit: EQUATIONS             the circuit to load, as EQN
//	setup: COMMANDS                run at the start
//	goal: ran NAME WORD...         the task is done once all its goals hold
//	goal: circuit NAME             the student has made that one
//	goal: power <= 80%             of what the figure was when the task was set; or a number
//	goal: probability of a <= 0.1  of an input; "max_delay" and "diagram nodes" are figures too
//	answer: COMMANDS               one way to reach the goals; this line ends the task
//
// Only commands stand in quotes. A student who types them all, in their order, finishes the lesson.
package lessons

import (
	"embed"
	"io/fs"
	"slices"
	"strconv"
	"strings"
)

//go:embed *.txt
var files embed.FS

// A Lesson is a few tasks on one circuit.
type Lesson struct {
	Title, Circuit, Setup string
	Tasks                 []Task
	Ending                string
}

// A Task is something for the student to do.
type Task struct {
	Text, Answer string
	Goals        []Goal
}

// LeadsUpWith reports whether the answer has a command before its last.
func (t Task) LeadsUpWith(command string) bool {
	steps := strings.Split(t.Answer, "; ")
	return slices.ContainsFunc(steps[:len(steps)-1], func(step string) bool { return strings.Fields(step)[0] == command })
}

// A Goal is a command to have run, a circuit to have made, or else a bound on a figure.
type Goal struct {
	Command, Figure string
	Words           []string // that the command must have had
	Circuit         string
	Input           string // whose probability the figure is, if any
	Most            float64
	Relative        bool
}

// All returns the lessons in the order of the numbers that their files begin with.
func All() (all []Lesson) {
	entries, _ := files.ReadDir(".") // an embedded folder cannot fail
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return numberOf(a) - numberOf(b) })
	for _, entry := range entries {
		content, _ := files.ReadFile(entry.Name())
		all = append(all, parse(string(content)))
	}
	return all
}

func numberOf(file fs.DirEntry) int {
	digits, _, _ := strings.Cut(file.Name(), "-")
	number, _ := strconv.Atoi(digits)
	return number
}

func parse(content string) (l Lesson) {
	l.Title, content, _ = strings.Cut(content, "\n")
	var task Task
	for line := range strings.Lines(content) {
		key, value, _ := strings.Cut(strings.TrimSpace(line), ": ")
		switch key {
		case "circuit":
			l.Circuit += value
		case "setup":
			l.Setup = value
		case "goal":
			task.Goals = append(task.Goals, parseGoal(value))
		case "answer":
			task.Text, task.Answer = strings.Trim(task.Text, "\n"), value
			l.Tasks, task = append(l.Tasks, task), Task{}
		default:
			task.Text += line
		}
	}
	l.Ending = strings.Trim(task.Text, "\n")
	return l
}

func parseGoal(text string) (g Goal) {
	if command, isCommand := strings.CutPrefix(text, "ran "); isCommand {
		words := strings.Fields(command)
		return Goal{Command: words[0], Words: words[1:]}
	}
	if name, isCircuit := strings.CutPrefix(text, "circuit "); isCircuit {
		return Goal{Circuit: name}
	}
	g.Figure, text, _ = strings.Cut(text, " <= ")
	_, g.Input, _ = strings.Cut(g.Figure, "probability of ")
	text, g.Relative = strings.CutSuffix(text, "%")
	most, err := strconv.ParseFloat(text, 64)
	g.Most = most
	if err != nil {
		panic("lessons: " + err.Error())
	}
	return g
}
