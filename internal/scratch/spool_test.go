package scratch

import (
	"io"
	"testing"
)

func TestASpoolKeepsItsBytesWhenItMovesToAFileOrCannot(t *testing.T) {
	s, folder := Spool{InMemory: 4}, t.TempDir()
	defer s.Close()
	for _, step := range []struct{ folder, data, want string }{
		{"/no/such/folder", "abc", "abc"}, {"/no/such/folder", "de", "abc"}, {folder, "fg", "abcfg"}, {folder, "h", "abcfgh"},
	} {
		t.Setenv("TMPDIR", step.folder)
		_, err := io.WriteString(&s, step.data)
		if got, _ := io.ReadAll(s.Section(0, s.Size())); string(got) != step.want || (err != nil) != (step.data == "de") {
			t.Errorf("writing %s left %s, %v", step.data, got, err)
		}
	}
}
