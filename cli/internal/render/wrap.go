package render

import (
	"bytes"
	"io"
	"strings"
	"sync"
	"unicode"
)

// Width is the number of columns that text takes: the tilde of h̃⁺ takes none.
func Width(text string) (columns int) {
	for _, r := range text {
		if !unicode.Is(unicode.Mn, r) {
			columns++
		}
	}
	return columns
}

// Wrap breaks a line at spaces, to fit the columns where its words allow. In a row of a table, the further lines
// start under the last cell.
func Wrap(line string, columns int) string {
	if Width(line) <= columns {
		return line
	}
	head := line[:strings.LastIndex("  "+line, "  ")]
	indent := Width(head)
	if indent > columns*3/5 {
		indent = len(line) - len(strings.TrimLeft(line, " ")) + 4
	}
	var text strings.Builder
	text.WriteString(head)
	used := Width(head)
	for i, word := range strings.Split(line[len(head):], " ") {
		switch {
		case (i > 0 || used > indent) && used+1+Width(word) > columns:
			text.WriteString("\n" + strings.Repeat(" ", indent))
			used = indent
		case i > 0:
			text.WriteByte(' ')
			used++
		}
		text.WriteString(word)
		used += Width(word)
	}
	return text.String()
}

// LineWidth fits any terminal of 80 columns.
const LineWidth = 79

// Paragraph sets prose anew, in lines of LineWidth.
func Paragraph(text string) string { return Wrap(strings.Join(strings.Fields(text), " "), LineWidth) }

// Wrapper returns a writer that passes on whole lines, each wrapped. With no columns it is w itself.
func Wrapper(w io.Writer, columns int) io.Writer {
	if columns == 0 {
		return w
	}
	return &wrapper{out: w, columns: columns}
}

type wrapper struct {
	out     io.Writer
	columns int
	mutex   sync.Mutex
	pending []byte
}

func (w *wrapper) Write(text []byte) (int, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.pending = append(w.pending, text...)
	for {
		line, rest, found := bytes.Cut(w.pending, []byte("\n"))
		if !found {
			return len(text), nil
		}
		if _, err := io.WriteString(w.out, Wrap(string(line), w.columns)+"\n"); err != nil {
			return 0, err
		}
		w.pending = rest
	}
}
