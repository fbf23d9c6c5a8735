package conductors

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
)

// AllColumns is the column that reads every number of a file as a conductor.
const AllColumns = "all"

// line is a line of a file that is neither blank nor a comment.
type line struct {
	number int
	text   string
}

func (l line) fault(err error) error { return fmt.Errorf("line %d: %w", l.number, err) }

func (l line) faultf(format string, args ...any) error { return l.fault(fmt.Errorf(format, args...)) }

func (l line) skipped() string {
	return fmt.Sprintf("line %d: skipped %s as a title", l.number, quote(strings.TrimSpace(l.text)))
}

// AddFile adds the conductors of a list or a table. The column, if not empty, is a table's heading,
// a number from 1, or AllColumns. A skipped line that might have been data is told to note.
func (s *Set) AddFile(r io.Reader, column string, note func(string)) error {
	text, err := readText(r)
	if err != nil {
		return err
	}
	var lines []line
	for l := range contentLines(text) {
		if lines = append(lines, l); len(lines) > MaxCount {
			return fmt.Errorf("more than %d lines: split the file into several runs", MaxCount)
		}
	}
	t, err := findTable(lines, column)
	if err != nil {
		return err
	}
	before := s.count
	if t != nil {
		for _, l := range lines[:len(lines)-len(t.rows)] {
			if t.isRow(l.text) {
				note(l.skipped())
			}
		}
		err = t.read(s)
	} else {
		err = s.readList(lines, column == AllColumns, note)
	}
	if err == nil && s.count == before {
		return errors.New("no conductors in it: write them one a line, as a list, or in a CSV column headed \"conductor\"")
	}
	return err
}

var (
	blockComment = pattern(`(?ms)^([0-9 ,;\t\[\]]*)/\*.*?\*/`)
	// spreadsheetError follows the # of a cell whose formula failed, which is no comment.
	spreadsheetError = pattern(`^(?:N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!)`)
	pariOutput       = pattern(`^%[0-9]+ *=`)
)

func contentLines(text string) iter.Seq[line] {
	if strings.Contains(text, "/*") {
		text = blockComment().ReplaceAllStringFunc(text, func(match string) string {
			before, comment, _ := strings.Cut(match, "/*")
			return before + " " + strings.Repeat("\n", strings.Count(comment, "\n"))
		})
	}
	return func(yield func(line) bool) {
		number := 0
		for raw := range strings.SplitSeq(text, "\n") {
			number++
			trimmed := strings.TrimSpace(raw)
			if strings.Trim(trimmed, " \t,;\"|-=:+") == "" || isComment(trimmed) {
				continue
			}
			if !yield(line{number, raw}) {
				return
			}
		}
	}
}

// isComment spares "#" as the heading of a first column, and PARI's "%1 = […]".
func isComment(text string) bool {
	switch {
	case strings.HasPrefix(text, "#,"), strings.HasPrefix(text, "#;"):
		return false
	case strings.HasPrefix(text, "```"): // the fence around text copied from a page
		return true
	case text[0] == '%':
		return !pariOutput().MatchString(text)
	}
	return withoutComment(text) == ""
}

// withoutComment cuts off a comment of the shell, Python, C or PARI.
func withoutComment(text string) string {
	for _, mark := range []string{"#", "//", `\\`} {
		if before, after, found := strings.Cut(text, mark); found && !spreadsheetError().MatchString(after) {
			text = before
		}
	}
	return strings.TrimSpace(text)
}
