package dialect

import (
	"regexp"
	"slices"
)

// These formats are no tables. They are read whole and in order, since in most a row's meaning depends on those before it.
const (
	DenseMatrix Format = "matrix"
	Pajek       Format = "pajek"
	METIS       Format = "metis"
	LGL         Format = "lgl"
	SIF         Format = "sif"
)

// IsSequential reports whether the format is one of those.
func (f Format) IsSequential() bool {
	return slices.Contains([]Format{DenseMatrix, Pajek, METIS, LGL, SIF}, f)
}

// Matrix says where a square or triangular matrix has its names. Without any, nodes are numbered from 1.
type Matrix struct {
	ColumnNames, RowNames bool `json:",omitempty"`
	// Corner says that the header has a cell above the names of the rows.
	Corner bool `json:",omitempty"`
	// Size is the number of rows, if a first line states it.
	Size int `json:",omitempty"`
}

// FieldsPerEdge counts what a METIS file writes for each neighbour.
func (d *Declared) FieldsPerEdge() int {
	if d.HasWeights {
		return 2
	}
	return 1
}

// What a database's shell prints around its rows.
var (
	Rule     = regexp.MustCompile(`^[ +|]*--[-+|,; ]*$`)
	RowCount = regexp.MustCompile(`^\((\d+) rows?(?: affected)?\) *$`)
	// Other shells write "2 rows in set (0.01 sec)" or "2 rows selected."
	closingLine = regexp.MustCompile(`^\d+ rows? (in set|selected|returned)\b`)
)

// IsRuling reports whether a line is such a rule or row count, and no row.
func (d *Dialect) IsRuling(line []byte) bool {
	return !d.Verbatim && (RowCount.Match(line) || d.Ruled && (Rule.Match(line) || closingLine.Match(line)))
}
