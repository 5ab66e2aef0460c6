package shell

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"aigsh/shell/internal/lessons"
)

func TestEveryLessonCanBeFinishedAsItSays(t *testing.T) {
	for i, lesson := range lessons.All() {
		t.Run(lesson.Title, func(t *testing.T) {
			sh, output := newTestShell(t)
			run := func(commands string) {
				if err := sh.Run(t.Context(), commands); err != nil {
					t.Fatalf("%s%s: %v", output, commands, err)
				}
			}
			run("tutorial " + strconv.Itoa(i+1))
			for n, task := range lesson.Tasks {
				if run("echo not yet"); sh.Tutor == nil || sh.Tutor.Task != n {
					t.Fatalf("%s\nis not at task %d", output, n+1)
				}
				if statements := strings.Split(task.Answer, "; "); !strings.Contains(task.Text, statements[len(statements)-1]) {
					t.Errorf("task %d does not mention %q", n+1, task.Answer)
				}
				run(task.Answer)
			}
			if sh.Tutor != nil {
				t.Errorf("%s\nhas not ended", output)
			}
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
		"tutorial 2; print_level; strash":                                            "Not yet: levels 7, where the goal is 3 or less",
		"tutorial 2; print_level; gen and 2":                                         "Not yet: this is not the lesson's circuit",
		"tutorial 4; print_power; set_activity x[0] 0.05":                            "Not yet: probability of x[3] 0.5000, where",
		"tutorial 1; print; collapse":                                                "Not yet: a logic network has no ands",
		"gen adder 3; tutorial 5; tutorial stop; undo; ps":                           "adder3 (aig)",
		fmt.Sprintf("tutorial %d; tutorial stop; tutorial next", len(lessons.All())): "That was the last lesson",
	} {
		sh, output := newTestShell(t)
		if err := sh.Run(t.Context(), commands); err != nil || !strings.Contains(output.String(), want) {
			t.Errorf("%s\n%s\nlacks %q; error %v", commands, output, want, err)
		}
	}
}
