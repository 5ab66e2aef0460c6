package shell

import (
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
				if run("echo not yet"); sh.tutor == nil || sh.tutor.task != n {
					t.Fatalf("%s\nis not at task %d", output, n+1)
				}
				if statements := strings.Split(task.Answer, "; "); !strings.Contains(task.Text, statements[len(statements)-1]) {
					t.Errorf("task %d does not mention %q", n+1, task.Answer)
				}
				run(task.Answer)
			}
			if sh.tutor != nil {
				t.Errorf("%s\nhas not ended", output)
			}
		})
	}
}

func TestAnotherCircuitDoesNotSolveATask(t *testing.T) {
	sh, output := newTestShell(t)
	if err := sh.Run(t.Context(), "tutorial 2; print_level; gen and 2"); err != nil || sh.tutor.task != 1 {
		t.Errorf("%s\nerror %v", output, err)
	}
}
