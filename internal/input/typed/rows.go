// Package typed is what Parquet and JSON Lines have in common: rows whose
// fields have names and types, and may hold lists. It chooses among their
// columns, and turns their rows into the edges that a CSV export would give.
package typed

import (
	"bytes"
	"math"
	"slices"
	"strconv"

	"hashtomin/internal/graph"
	"hashtomin/internal/input/dialect"
)

const (
	joiner    = "-__-"
	leftSide  = "l:"
	rightSide = "r:"
)

// Row holds the values of one row that are in use.
type Row struct {
	// Cells has the ids in each of the file's Fields: none for a null, and any number for a list.
	Cells [][]graph.ID
	// Weight is NaN if it is missing, and infinite if it is no finite number.
	Weight float64
	// Score is graph.NoID if it is missing.
	Score graph.ID
}

// Builder adds the rows of one file to a batch.
type Builder struct {
	file   *dialect.File
	batch  *graph.Batch
	warner Warner
	// raised holds the topics of the batch's warnings.
	raised []string
	// startsNull marks the first bytes of the words that are, or look like, a missing value.
	startsNull [256]bool
	// values holds the ids of one end or link of the current row.
	values []graph.ID
	spelt  []byte
}

// Warner takes a doubt about the current row. Each topic is raised once in a run.
type Warner func(topic, text string)

// Start readies the builder for a batch.
func (b *Builder) Start(file *dialect.File, batch *graph.Batch, warn Warner) {
	*b = Builder{file: file, batch: batch, warner: warn, values: b.values, raised: b.raised[:0]}
	for _, word := range slices.Concat(dialect.NullLikeWords, file.Placeholders, file.Nulls, []string{`\N`}) {
		if word != "" {
			b.startsNull[word[0]] = true
		}
	}
}

// isNewTopic spares the wording of a warning that would be dropped.
func (b *Builder) isNewTopic(topic string) bool {
	if slices.Contains(b.raised, topic) {
		return false
	}
	b.raised = append(b.raised, topic)
	return true
}

// Add adds the edges of a row. After an error, the caller takes back what it has added.
func (b *Builder) Add(row *Row) error {
	if err := b.checkTables(row); err != nil {
		return err
	}
	switch {
	case len(b.file.Links) > 0:
		return b.addLinks(row)
	case b.file.Format == dialect.Groups:
		return b.addGroup(row)
	}
	source, err := b.oneID(row, b.file.Source, leftSide)
	if err != nil {
		return err
	}
	target, err := b.oneID(row, b.file.Target, rightSide)
	switch {
	case err != nil:
		return err
	case source == graph.NoID && target == graph.NoID:
		return nil
	case source == graph.NoID:
		return b.addLone(target)
	case target == graph.NoID:
		return b.addLone(source)
	}
	return b.addPair(source, target, row.Weight)
}

// Breach is the error for a row from another table than the first rows. It may not be skipped, as it puts all rows in doubt.
type Breach struct{ error }

func (b Breach) Unwrap() error { return b.error }

func (b *Builder) checkTables(row *Row) error {
	for _, constant := range b.file.SameTable {
		for _, value := range row.Cells[constant.Column] {
			b.spelt = b.batch.Append(b.spelt[:0], value)
			switch {
			case string(b.spelt) == constant.Value, dialect.IsNullLike(string(b.spelt)):
			case constant.Required:
				return Breach{constant.Breach(string(b.spelt))}
			case b.isNewTopic("tables"):
				b.warner("tables", constant.Breach(string(b.spelt)).Error())
			}
		}
	}
	return nil
}

func (b *Builder) addPair(source, target graph.ID, weight float64) error {
	switch {
	case !b.file.Weighted:
	case b.meansNoEdge(weight):
		b.addEdge(source, source, 0)
		source, weight = target, 0
	case math.IsNaN(weight):
		return dialect.Badf("the edge has no weight in %s: fill it in, choose another column with --weight, or give --null '' for no edge", b.nameOf(b.file.Weight))
	case math.IsInf(weight, 0):
		return dialect.Badf("the weight in %s is not a finite number: mend it, or choose another column with --weight", b.nameOf(b.file.Weight))
	}
	b.addEdge(source, target, weight)
	return nil
}

func (b *Builder) meansNoEdge(weight float64) bool {
	if math.IsNaN(weight) {
		return b.file.IsMissingWeight("")
	}
	return weight < 0 && len(b.file.Nulls) > 0 && b.file.IsMissingWeight(strconv.FormatFloat(weight, 'f', -1, 64))
}

func (b *Builder) addLone(id graph.ID) error {
	if b.file.Format == dialect.Nodes && b.file.Bipartite {
		text := b.batch.Append(nil, id)
		if !bytes.HasPrefix(text, []byte(leftSide)) && !bytes.HasPrefix(text, []byte(rightSide)) {
			return dialect.Badf("with --bipartite, the node %s needs its side: write l:ID or r:ID", dialect.Excerpt(text))
		}
	}
	b.addEdge(id, id, 0)
	return nil
}

// addGroup links every id in the row's columns to the first.
func (b *Builder) addGroup(row *Row) error {
	first, side, before := graph.NoID, leftSide, len(b.batch.Ends)
	for _, column := range b.file.Source {
		for _, value := range row.Cells[column] {
			member, err := b.join(side, []graph.ID{value})
			switch {
			case err != nil:
				return err
			case first == graph.NoID:
				first, side = member, rightSide
			default:
				b.addEdge(first, member, 0)
			}
		}
	}
	if first != graph.NoID && len(b.batch.Ends) == before {
		b.addEdge(first, first, 0)
	}
	return nil
}

// addLinks reads a record, a row of a result, or a node with its score.
func (b *Builder) addLinks(row *Row) error {
	node, err := b.oneID(row, b.file.Source, leftSide)
	if err != nil {
		return err
	}
	if node == graph.NoID {
		return dialect.Badf("the row has no id in %s: fill it in", b.nameOf(b.file.Source[0]))
	}
	before := len(b.batch.Ends)
	for i := range b.file.Links {
		link := &b.file.Links[i]
		if err := b.gatherLink(row, link); err != nil {
			return err
		}
		for _, value := range b.values {
			b.addEdge(node, value, link.Weight)
			b.batch.Links = append(b.batch.Links, link.Link)
		}
	}
	if len(b.batch.Ends) == before {
		b.addEdge(node, node, 0)
		b.batch.Links = append(b.batch.Links, graph.Link{})
	}
	return nil
}

func (b *Builder) gatherLink(row *Row, link *dialect.Link) error {
	b.values = b.values[:0]
	if link.IsScore() {
		if row.Score != graph.NoID {
			b.values = append(b.values, row.Score)
		}
		return nil
	}
	err := b.gather(row, link.Columns, rightSide, make([]graph.ID, 0, 4))
	if err == nil && len(b.values) == 0 && link.IsRequired() {
		return dialect.Badf("the row has no label in %s, so it is no row of a result", b.nameOf(link.Columns[0]))
	}
	return err
}

// oneID joins some columns into an id. It is missing if any of them is.
func (b *Builder) oneID(row *Row, columns []int, side string) (graph.ID, error) {
	parts := make([]graph.ID, 0, 4)
	for _, column := range columns {
		switch cell := row.Cells[column]; len(cell) {
		case 0:
			return graph.NoID, nil
		case 1:
			parts = append(parts, cell[0])
		default:
			return graph.NoID, listAsID(b.file.Fields[column].Name)
		}
	}
	if len(parts) == 0 {
		return graph.NoID, nil
	}
	return b.join(side, parts)
}

// gather adds to b.values one id for each way to take a value from every column.
func (b *Builder) gather(row *Row, columns []int, side string, taken []graph.ID) error {
	if len(columns) == 0 {
		id, err := b.join(side, taken)
		b.values = append(b.values, id)
		if len(b.values) > MaxListLength {
			return ErrLongList
		}
		return err
	}
	for _, value := range row.Cells[columns[0]] {
		if err := b.gather(row, columns[1:], side, append(taken, value)); err != nil {
			return err
		}
	}
	return nil
}

// MaxListLength is the most values that a row may have in one column. A row is held in memory whole.
const MaxListLength = 1 << 22

// ErrLongList is the error for a row with more.
var ErrLongList = dialect.Badf("the row has over %d values in one list: write it as several lists that share a member, or as pairs", MaxListLength)

func (b *Builder) join(side string, parts []graph.ID) (graph.ID, error) {
	sided := b.file.Bipartite && b.file.Format != dialect.Nodes
	if len(parts) == 1 && !sided {
		return parts[0], nil
	}
	start := len(b.batch.Text)
	if sided {
		b.batch.Text = append(b.batch.Text, side...)
	}
	for i, part := range parts {
		if i > 0 {
			b.batch.Text = append(b.batch.Text, joiner...)
		}
		b.batch.Text = b.batch.Append(b.batch.Text, part)
	}
	return b.textFrom(start)
}

func (b *Builder) addEdge(source, target graph.ID, weight float64) {
	b.batch.Ends = append(b.batch.Ends, source, target)
	if b.file.Weighted {
		b.batch.Weights = append(b.batch.Weights, weight)
	}
}

func (b *Builder) nameOf(column int) string { return dialect.Excerpt(b.file.Fields[column].Name) }
