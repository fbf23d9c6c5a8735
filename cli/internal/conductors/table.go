package conductors

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

const (
	delimiters  = "\t;,| " // in the order in which they are tried; a space stands for any run of blanks
	maxPreamble = 50       // lines that are searched for a header
)

// table is a file with several columns, one of which holds the conductors.
type table struct {
	delimiter rune
	header    []string // nil if there is none
	column    int
	rows      []line
}

// findTable looks for a header above the first row of data. It gives nil for a plain list.
func findTable(lines []line, column string) (*table, error) {
	if column == AllColumns {
		return nil, nil
	}
	if position, err := strconv.Atoi(column); err == nil {
		return numberedTable(lines, position)
	}
	var found *table
	var doubt error
	for i, l := range lines[:min(len(lines), maxPreamble)] {
		if isList(l.text) || found != nil && found.isRow(l.text) {
			break
		}
		t, err := headedTable(lines[i:], column)
		if t != nil || err != nil && found == nil {
			found, doubt = t, err
		}
	}
	if found == nil && doubt == nil && column != "" {
		doubt = fmt.Errorf("no column is headed %s: give --column a heading of the file, or a number from 1", quote(column))
	}
	if found != nil && len(found.header) == 1 {
		return nil, nil
	}
	return found, doubt
}

// headedTable tries the first line as a header.
func headedTable(lines []line, column string) (*table, error) {
	head, rows := lines[0], lines[1:]
	if len(rows) == 0 || listOpening().MatchString(head.text) || listLabel().MatchString(head.text) {
		return nil, nil
	}
	var doubt error
	for _, delimiter := range delimiters {
		record, _, _ := nextRecord(rows[:min(len(rows), maxPreamble)], delimiter)
		header, first := split(head.text, delimiter), split(record, delimiter)
		if len(header) < 2 || len(first) < 2 || delimiter == ' ' && (len(first) != len(header) || isAscendingList(rows)) {
			continue
		}
		switch best := bestColumns(header, column); {
		case len(best) == 1:
			return &table{delimiter, header, best[0], rows}, nil
		case len(best) > 1:
			return nil, head.faultf("both %s and %s may hold the conductors: choose with --column %d or --column %d",
				quote(header[best[0]]), quote(header[best[1]]), best[0]+1, best[1]+1)
		case doubt == nil && len(first) == len(header) && header[1] != "" && column == "" && slices.ContainsFunc(first, isList):
			doubt = head.faultf("no column of %s is headed conductor, n, f or pq: choose one with --column, or read every number with --column all", quote(head.text))
		}
	}
	if rank(head.text) > 1 && column == "" || column != "" && strings.EqualFold(strings.Trim(head.text, " \t,;\""), column) {
		return &table{delimiter: ',', header: []string{head.text}}, nil
	}
	return nil, doubt
}

// numberedTable starts at the first line that has a conductor in the given column, counted from 1.
func numberedTable(lines []line, position int) (*table, error) {
	for i, l := range lines[:min(len(lines), maxPreamble)] {
		for _, delimiter := range delimiters {
			t := table{delimiter: delimiter, column: position - 1, rows: lines[i:]}
			isProse := delimiter == ' ' && isTitle(l.text) && i == 0
			if position > 0 && !isProse && (strings.ContainsRune(l.text, delimiter) || delimiter == ' ') && t.isRow(l.text) {
				return &t, nil
			}
		}
	}
	return nil, fmt.Errorf("no conductors in column %d: give --column a heading of the file, or a number from 1", position)
}

// bestColumns gives the columns that have the wanted heading, or else the likeliest one.
func bestColumns(header []string, wanted string) []int {
	var best []int
	highest := 1
	for i, heading := range header {
		score := rank(heading)
		if wanted != "" {
			if score = 0; strings.EqualFold(heading, wanted) {
				score = 1
			}
		}
		if score > highest {
			best, highest = nil, score
		}
		if score == highest {
			best = append(best, i)
		}
	}
	return best
}

// rank says how surely a heading names the conductors: 0 is not at all.
func rank(heading string) int {
	terms := strings.FieldsFunc(strings.ToLower(heading), func(r rune) bool { return !unicode.IsLetter(r) && !isDigit(r) })
	terms = slices.DeleteFunc(terms, func(term string) bool { return term == "the" })
	isSymbol := func(term string) bool { return term == "n" || term == "f" || term == "pq" }
	others := slices.DeleteFunc(slices.Clone(terms), isSymbol)
	switch {
	case len(others) == 1 && (others[0] == "conductor" || others[0] == "conductors"):
		return 2
	case len(others) == 0 && len(terms) > 0:
		return 1
	}
	return 0
}

func (t *table) isRow(text string) bool {
	cells := split(text, t.delimiter)
	if t.column >= len(cells) {
		return false
	}
	_, err := parseCell(cells[t.column])
	return err == nil
}

func (t *table) read(s *Set) error {
	for rows := t.rows; len(rows) > 0; {
		record, rest, err := nextRecord(rows, t.delimiter)
		if err == nil {
			err = t.readRow(s, split(record, t.delimiter))
		}
		if err != nil {
			return rows[0].fault(err)
		}
		rows = rest
	}
	return nil
}

func (t *table) readRow(s *Set, cells []string) error {
	filled := func(cell string) bool { return cell != "" }
	switch {
	case slices.Equal(cells, t.header): // tables joined end to end
		return nil
	case t.column >= len(cells) || cells[t.column] == "":
		return fmt.Errorf("column %d has no conductor: fill it in, or start the line with #", t.column+1)
	case t.header != nil && len(cells) > len(t.header) && slices.ContainsFunc(cells[len(t.header):], filled):
		return fmt.Errorf("%d columns under a header of %d: put quotes around a cell that holds %q", len(cells), len(t.header), t.delimiter)
	}
	item, err := parseCell(cells[t.column])
	if err != nil {
		return err
	}
	return s.add(item)
}

var (
	groupedCell  = pattern(`^[1-9][0-9]{0,2}(?:[, ][0-9]{3})+(?:\.00?)?$`)
	decimalComma = pattern(`,00?$`)
)

// parseCell reads the one conductor of a cell, where a comma or a space can only group its digits.
func parseCell(cell string) (span, error) {
	cell = strings.Trim(normalize(withoutComment(cell)), `"'=$ `)
	if strings.ContainsAny(cell, ", ") {
		cell = decimalComma().ReplaceAllString(cell, "")
		if groupedCell().MatchString(cell) {
			cell = strings.NewReplacer(",", "", " ", "").Replace(cell)
		}
	}
	return parseItem(cell)
}

// nextRecord joins the lines of the first record, as a quoted cell may hold line breaks.
func nextRecord(rows []line, delimiter rune) (record string, rest []line, err error) {
	var texts []string
	quoted := false
	for i, row := range rows {
		texts = append(texts, row.text)
		cellStart, closed := true, false
		for _, r := range row.text {
			opens := r == '"' && !quoted && (cellStart || closed)
			closed = r == '"' && quoted
			quoted = opens || quoted && !closed
			cellStart = !quoted && (r == delimiter || cellStart && r == ' ')
		}
		if !quoted {
			return strings.Join(texts, "\n"), rows[i+1:], nil
		}
	}
	return rows[0].text, nil, errors.New("a quote opens here and is never closed")
}

// split gives the trimmed cells of a record.
func split(text string, delimiter rune) []string {
	if delimiter == ' ' {
		return strings.Fields(normalize(withoutComment(text)))
	}
	cells := strings.Split(text, string(delimiter))
	if strings.Contains(text, `"`) {
		reader := csv.NewReader(strings.NewReader(strings.TrimRight(text, " ")))
		reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = delimiter, true, delimiter != '\t'
		if record, err := reader.Read(); err == nil || errors.Is(err, io.EOF) {
			cells = record
		}
	}
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	return cells
}

// isList reports whether a line holds conductors and nothing else.
func isList(text string) bool {
	items, err := (&listReader{certain: true}).items(line{text: text})
	return err == nil && len(items) > 0
}

// isAscendingList tells numbers under a title of several words from columns under their headings.
func isAscendingList(rows []line) bool {
	var shape grid
	for _, row := range rows[:min(len(rows), maxPreamble)] {
		items, err := (&listReader{certain: true}).items(row)
		if err != nil {
			return false
		}
		shape.add(items, false)
	}
	return slices.IsSorted(shape.numbers)
}
