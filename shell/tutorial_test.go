package shell

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"aigsh/shell/internal/core"
	"aigsh/shell/internal/lessons"
	"aigsh/shell/internal/phrase"
)

var quotation = regexp.MustCompile(`"([^"]*)"`)

// quotedIn returns the commands that a text shows, one by one.
func quotedIn(text string) (commands []string) {
	for _, quoted := range quotation.FindAllStringSubmatch(strings.Join(strings.Fields(text), " "), -1) {
		commands = append(commands, strings.Split(quoted[1], "; ")...)
	}
	return commands
}

// TestEveryLessonCanBeFinishedAsItSays types all that a lesson quotes, as a newcomer would.
func TestEveryLessonCanBeFinishedAsItSays(t *testing.T) {
	for i, lesson := range lessons.All() {
		t.Run(lesson.Title, func(t *testing.T) {
			sh, output := newTestShell(t)
			run := func(commands ...string) {
				for _, command := range commands {
					if err := sh.Run(t.Context(), command); err != nil {
						t.Fatalf("%s%s: %v", output, command, err)
					}
				}
			}
			run("tutorial " + strconv.Itoa(i+1))
			output.Reset()
			for n, task := range lesson.Tasks {
				if run("echo not yet"); sh.Tutor == nil || sh.Tutor.Task != n {
					t.Fatalf("%s\nis not at task %d", output, n+1)
				}
				typed := quotedIn(task.Text)
				for step := range strings.SplitSeq(task.Answer, "; ") {
					if !slices.Contains(typed, step) {
						t.Errorf("task %d does not mention %q", n+1, step)
					}
				}
				run(typed...)
			}
			if sh.Tutor != nil || strings.Contains(output.String(), "Note:") {
				t.Errorf("%s\nhas not ended, or has gone astray", output)
			}
			for line := range strings.Lines(output.String()) {
				if phrase.Width(line) > core.TextWidth+1 && !strings.HasPrefix(line, "example: ") {
					t.Errorf("too wide for a terminal: %s", line)
				}
			}
			run(quotedIn(lesson.Ending)...)
		})
	}
}

func TestAnotherCircuitDoesNotSolveATask(t *testing.T) {
	sh, output := newTestShell(t)
	if err := sh.Run(t.Context(), "tutorial 2; print_level; gen and 2"); err != nil || sh.Tutor.Task != 1 {
		t.Errorf("%s\nerror %v", output, err)
	}
}

func TestAMissedGoalIsExplained(t *testing.T) {
	for commands, want := range map[string]string{
		"tutorial 2; print_level; strash":                "Not yet: levels 7, where the goal is 3 or less",
		"tutorial 2; print_level; gen and 2":             "Not yet: this is not the lesson's circuit",
		"tutorial 4; print_power; set_activity x[3] 0.4": "Not yet: probability of x[3] 0.4000, where",
		"tutorial 4; balance":                            "Note: the task speaks of the circuit as it was",
		"tutorial 4; print_power; set_activity x[3] 0.05; gen and 2; tutorial again; balance -cost power": "[4 of 4]",
		"tutorial 5; explain y; apply Rp1 y; reswitch":                                                    "Not yet: this is not the circuit that the task asks for",
		"tutorial 5; explain y; apply Rp1 y; gen regfile 2 4; reswitch":                                   "Not yet: probability of we 0.5000",
		"tutorial 2; gen adder 2; tutorial skip; tutorial skip; show":                                     `Not yet: the task asks for "show -diff"`,
		"tutorial 10; print_cof a; show_bdd; print_symm; bdd -order a,d":                                  "Not yet: diagram nodes 8, where",
		"tutorial 1; print; collapse":                                                                     "Not yet: a logic network has no ands",
		"gen adder 3; tutorial 5; tutorial stop; undo; ps":                                                "adder3 (aig)",
		fmt.Sprintf("tutorial %d; tutorial stop; tutorial next", len(lessons.All())):                      "That was the last lesson",
	} {
		sh, output := newTestShell(t)
		if err := sh.Run(t.Context(), commands); err != nil || !strings.Contains(output.String(), want) {
			t.Errorf("%s\n%s\nlacks %q; error %v", commands, output, want, err)
		}
	}
}
