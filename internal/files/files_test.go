package files_test

import (
	"errors"
	"io"
	"os"
	"strings"
	"testing"

	"aigsh/internal/files"
)

func TestAFailedSaveLeavesTheOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := files.SaveText("f", "old"); err != nil {
		t.Fatal(err)
	}
	failure := errors.New("failure")
	err := files.Save("f", func(w io.Writer) error {
		io.WriteString(w, "half of the new")
		return failure
	})
	content, _ := files.LoadText(t.Context(), "f")
	if left, _ := os.ReadDir("."); !errors.Is(err, failure) || content != "old" || len(left) != 1 {
		t.Errorf("error %v, content %q, files %v", err, content, left)
	}
}

func TestSaveKeepsLinksAndPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.WriteFile("f", nil, 0o600), os.Symlink("f", "link"), files.SaveText("link", "new")); err != nil {
		t.Fatal(err)
	}
	content, _ := os.ReadFile("f")
	if info, err := os.Stat("f"); err != nil || string(content) != "new" || info.Mode().Perm() != 0o600 {
		t.Errorf("content %q, file %v, error %v", content, info, err)
	}
}

func TestAGzipFileCutShortIsRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(files.SaveText("f.gz", strings.Repeat("text\n", 1000)), os.Truncate("f.gz", 30)); err != nil {
		t.Fatal(err)
	}
	if _, err := files.Load(t.Context(), "f.gz"); err == nil || !strings.Contains(err.Error(), "cut short") {
		t.Errorf("got %v", err)
	}
}
