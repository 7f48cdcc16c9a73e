// Package columns chooses the columns of a table that hold the ends and the
// weight of an edge. It sees only names and cells, so it serves every format.
package columns

import (
	"hashtomin/internal/input/dialect"
)

// MaxColumns is the most columns of a table that are looked at.
const MaxColumns = 1 << 14

// Kind is what a format with a schema says that a column holds.
type Kind int

const (
	// Unknown leaves it to the cells, as in text.
	Unknown Kind = iota
	Integer
	// Float is any number that may have a fraction.
	Float
	Text
	// Other is neither an id nor a weight unless an option says so: a truth value, a time, a list.
	Other
)

// Table is the start of a table in any format.
type Table struct {
	// Names is nil if there is no header.
	Names []string
	// Kinds is nil, or has a kind for each name.
	Kinds []Kind
	// Rows holds up to a thousand rows, spelt as in a CSV export. A missing value is "".
	Rows [][]string
	// Separator is that of a text file, for messages. It is 0 in other formats.
	Separator byte
}

// Choose finds the ends and the weight of an edge list, or the id of a node
// file if that is the chosen format. It fails if the evidence points two ways.
// Lesser doubts are in the result's Warnings, which the driver prints.
func Choose(table Table, chosen dialect.Choices) (dialect.Columns, error) {
	if prefer := chosen.Prefer; prefer != "" {
		chosen.Prefer = ""
		c, err := Choose(table, chosen)
		if err != nil {
			return c, err
		}
		return chooseScoreColumn(table, c, prefer)
	}
	if len(chosen.Keys) > 0 {
		return chooseRecordColumns(table, chosen)
	}
	s := &chooser{Table: table, chosen: chosen}
	s.Weighted = chosen.Weighted
	if chosen.Format == dialect.Nodes {
		s.chooseNodeColumn()
		return s.Columns, nil
	}
	err := s.chooseEdgeColumns()
	return s.Columns, err
}

type chooser struct {
	Table
	dialect.Columns
	chosen dialect.Choices
}

// usualWidth is the most frequent number of cells, of rows that have several. The smaller wins a tie.
func (t Table) usualWidth() int {
	counts := map[int]int{}
	usual := 1
	for _, row := range t.Rows {
		if width := len(row); width > 1 {
			counts[width]++
			if counts[width] > counts[usual] || counts[width] == counts[usual] && width < usual {
				usual = width
			}
		}
	}
	return usual
}

func (t Table) separatedBy() string {
	if t.Separator == 0 {
		return ""
	}
	return ", separated by " + dialect.SeparatorName(t.Separator)
}

// cell returns "" past the row's end.
func cell(row []string, column int) string {
	if column < len(row) {
		return row[column]
	}
	return ""
}

func isPair(row []string) bool {
	return countFunc(row, func(cell string) bool { return cell != "" }) > 1 && row[0] != row[1]
}
