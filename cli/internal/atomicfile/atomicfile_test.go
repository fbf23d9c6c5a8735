package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAFileIsReplacedWholeOrNotAtAll(t *testing.T) {
	dir := t.TempDir()
	path, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
	write := func(path, text string, outcome error) error {
		return Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return errors.Join(err, outcome)
		})
	}
	holds := func(want string, files int) {
		t.Helper()
		got, _ := os.ReadFile(path)
		if entries, _ := os.ReadDir(dir); string(got) != want || len(entries) != files {
			t.Errorf("the file holds %.20q, want %q; the folder holds %v", got, want, entries)
		}
	}
	if err := errors.Join(Check(path), write(path, "old", nil)); err != nil {
		t.Fatal(err)
	}
	if err := write(path, strings.Repeat("new", 1<<16), io.ErrUnexpectedEOF); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("the error is %v", err)
	}
	holds("old", 1)
	if err := os.Symlink(path, link); err != nil {
		t.Skip(err)
	}
	if err := write(link, "through the link", nil); err != nil {
		t.Fatal(err)
	}
	holds("through the link", 2)
}
