package dialect

import "slices"

// Container is a kind of file whose rows have named and typed fields. It is empty for delimited text.
type Container string

const (
	Parquet   Container = "Parquet"
	JSONLines Container = "JSON Lines"
)

// Field is a column of a Container. A reader finds it by its name, so the
// parts of a table need not have their columns in one order.
type Field struct {
	// Name joins the names of nested fields with dots. It is empty for a column that is not read.
	Name string    `json:",omitempty"`
	Type FieldType `json:",omitempty"`
	// List says that a row may have any number of values.
	List bool `json:",omitempty"`
}

// FieldType is what all parts of a Parquet table must agree on. It is empty where nothing is known.
type FieldType string

const (
	// Integers fit in 64 bits with a sign. Floats count too, as an id among them must be whole.
	Integers FieldType = "numbers"
	// LongIntegers may not.
	LongIntegers FieldType = "unsigned or long numbers"
	Strings      FieldType = "text"
	// RawBytes are spelt in hexadecimal.
	RawBytes FieldType = "raw bytes"
)

// IDColumns returns each column from which the rows take an id, a key or a table's name, in rising order.
func (c *Columns) IDColumns() []int {
	columns := slices.Concat(c.Source, c.Target)
	for _, constant := range c.SameTable {
		columns = append(columns, constant.Column)
	}
	for _, link := range c.Links {
		if !link.IsScore() {
			columns = append(columns, link.Columns...)
		}
	}
	slices.Sort(columns)
	return slices.Compact(columns)
}

// WeightColumn returns the column of the edges' weights, if they are read.
func (c *Columns) WeightColumn() (column int, isRead bool) {
	return c.Weight, c.Weighted && len(c.Links) == 0 && len(c.Target) > 0
}

// ScoreColumn returns the column of --prefer, if it is read.
func (c *Columns) ScoreColumn() (column int, isRead bool) {
	if len(c.Links) == 0 || !c.Links[0].IsScore() {
		return 0, false
	}
	return c.Links[0].Columns[0], true
}

// HasIntegerIDs reports whether the file's schema shows every node's id to be a 64-bit integer.
func (f *File) HasIntegerIDs() bool {
	if f.Container != Parquet || f.Bipartite {
		return false
	}
	ends := [][]int{f.Source, f.Target}
	if len(f.Links) > 0 {
		ends = ends[:1]
	}
	for _, columns := range ends {
		isJoined := len(columns) > 1 && f.Format != Groups
		if isJoined || slices.ContainsFunc(columns, func(column int) bool { return f.Fields[column].Type != Integers }) {
			return false
		}
	}
	return true
}
