package conductors

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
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
	factor    *int // the column of q, if the conductor is p·q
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
			return &table{delimiter: delimiter, header: header, column: best[0], rows: rows}, nil
		case len(best) > 1:
			return nil, head.faultf("both %s and %s may hold the conductors: choose with --column %d or --column %d",
				quote(header[best[0]]), quote(header[best[1]]), best[0]+1, best[1]+1)
		case column == "" && len(first) == len(header) && factorColumns(header) != nil:
			pq := factorColumns(header)
			return &table{delimiter, header, pq[0], &pq[1], rows}, nil
		case doubt == nil && len(first) == len(header) && header[1] != "" && column == "" && slices.ContainsFunc(first, isList):
			doubt = head.faultf("no column of %s is headed conductor, cond, n, f or pq, nor two p and q, nor one polynomial: choose one with --column, or read every number with --column all", quote(head.text))
		}
	}
	if rank(head.text) > symbolRank && column == "" || column != "" && strings.EqualFold(strings.Trim(head.text, " \t,;\""), column) {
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

func (t *table) isRow(text string) bool {
	cells := t.cells(text)
	if t.column >= len(cells) {
		return false
	}
	_, err := parseName(cells[t.column])
	return err == nil
}

func (t *table) cells(text string) []string { return split(text, t.delimiter) }

// eachRow visits the records, cut into cells, that are no repeat of the header: tables may be joined end to end.
func (t *table) eachRow(cut func(string) []string, visit func(at line, cells []string) error) error {
	for rows := t.rows; len(rows) > 0; {
		record, rest, err := nextRecord(rows, t.delimiter)
		if cells := cut(record); err == nil && !slices.Equal(cells, t.header) {
			err = visit(rows[0], cells)
		}
		if err != nil {
			return rows[0].fault(err)
		}
		rows = rest
	}
	return nil
}

func (t *table) read(f *file) error {
	side := findSideColumns(t.header)
	return t.eachRow(t.cells, func(at line, cells []string) error { return t.readRow(f, at, cells, side) })
}

func (t *table) readRow(f *file, at line, cells []string, side sideColumns) error {
	if err := cmp.Or(checkFilled(cells, t.column, "conductor"), t.checkWidth(cells)); err != nil {
		return err
	}
	r, err := parseName(cells[t.column])
	if err == nil && t.factor != nil {
		r.span, err = t.product(r.span, cells)
	}
	if err != nil {
		return err
	}
	named := r.namesField()
	if err := side.complete(&r, cells); err != nil && f.column == "" {
		return err
	}
	if !named && r.namesField() && f.column == "" && len(f.names) == 0 {
		f.warnf(at, "read the subfield %s, and likewise below: --column %d reads the conductors alone", r.name(), t.column+1)
	}
	return f.addRow(at, r)
}

func checkFilled(cells []string, column int, what string) error {
	if column >= len(cells) || cells[column] == "" {
		return fmt.Errorf("column %d has no %s: fill it in, or start the line with #", column+1, what)
	}
	return nil
}

func (t *table) checkWidth(cells []string) error {
	filled := func(cell string) bool { return cell != "" }
	if t.header != nil && len(cells) > len(t.header) && slices.ContainsFunc(cells[len(t.header):], filled) {
		return fmt.Errorf("%d columns under a header of %d: put quotes around a cell that holds %q", len(cells), len(t.header), t.delimiter)
	}
	return nil
}

func (t *table) product(p span, cells []string) (span, error) {
	if err := checkFilled(cells, *t.factor, "q"); err != nil {
		return span{}, err
	}
	q, err := parseCell(cells[*t.factor])
	if err != nil {
		return span{}, err
	}
	if p.isRange || q.isRange {
		return span{}, errors.New("p and q must be numbers, not ranges: for all products use --family pq")
	}
	return parseItem(fmt.Sprintf("%d*%d", p.first, q.first))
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
		if record, err := reader.Read(); err == nil {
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
	return err == nil && len(items) > 0 || splitSubfield(text) != nil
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
