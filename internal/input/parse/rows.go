package parse

import (
	"bytes"
	"slices"

	"hashtomin/internal/graph"
	"hashtomin/internal/input/dialect"
	"hashtomin/internal/input/scan"
)

var firstColumn = []int{0}

// edgeRow reads a row of an edge list or of a node file.
func (p *parser) edgeRow() error {
	if !p.Attributes {
		p.splitRow(p.Width)
	} else if err := p.splitAttributes(); err != nil {
		return err
	}
	if p.filled == 0 || p.skipsComment() {
		return nil
	}
	if p.count == 1 && p.Numeric && p.Separator == '\t' && p.Format == dialect.Edges {
		p.splitAtSpaces()
	}
	if err := p.checkShape(); err != nil {
		return err
	}
	p.checkTables()
	source, err := p.joinedID(p.Source, leftSide)
	if err != nil {
		return err
	}
	target, err := p.joinedID(p.Target, rightSide)
	switch {
	case err != nil:
		return err
	case source == missing && target == missing:
	case source == missing:
		p.addEdge(target, target, 0)
	case target == missing:
		return p.addLone(source)
	default:
		return p.addPair(source, target)
	}
	return nil
}

// splitAtSpaces reads the odd row of numbers whose tab an editor has made a space.
func (p *parser) splitAtSpaces() {
	if len(bytes.Trim(p.rowText(), "0123456789.- ")) > 0 {
		return
	}
	p.scan.Syntax, p.scan.Pos, p.scan.Line = scan.Syntax{Separator: ' '}, p.rowStart, p.rowLine
	p.scan.NextRow()
	p.splitRow(p.Width)
	p.scan.Syntax = p.Syntax
}

func (p *parser) addPair(source, target graph.ID) error {
	if p.Preamble.Header && p.spells(p.Source, p.SourceName) && p.spells(p.Target, p.TargetName) {
		p.warn("header", "%s repeats the header and is read as an edge: if files were joined, give them separately", p.rowText())
	}
	return p.addWeighted(source, target, p.Weight)
}

// checkTables looks for the ids of a second table. To skip such rows as bad ones would lose that table unnoticed.
func (p *parser) checkTables() {
	for _, constant := range p.SameTable {
		if constant.Column >= len(p.fields) || string(p.bytes(p.fields[constant.Column])) == constant.Value {
			continue
		}
		text, _ := p.appendField(nil, p.fields[constant.Column]) // What is no valid text is no table's name either.
		switch value := string(text); {
		case value == constant.Value, value == constant.Name, dialect.IsNullLike(value), slices.Contains(p.Nulls, value):
		case constant.Required:
			p.breach = constant.Breach(value)
		case !p.hasNoted("tables"):
			p.chunk.notes = append(p.chunk.notes, note{line: p.rowLine, topic: "tables", text: constant.Breach(value).Error()})
		}
	}
}

func (p *parser) addLone(id graph.ID) error {
	if p.Format == dialect.Nodes && p.Bipartite && (id.IsNumber() || !hasSide(p.batch.Bytes(id))) {
		return dialect.Badf("with --bipartite, the node %s needs its side: write l:ID or r:ID", dialect.Excerpt(p.batch.Append(nil, id)))
	}
	if p.filled > 2 && !id.IsNumber() && bytes.EqualFold(p.batch.Bytes(id), []byte("total")) {
		p.warn("total", "%s looks like a row of totals, and is read as a node: remove it if it is one", p.rowText())
	}
	p.addEdge(id, id, 0)
	return nil
}

func (p *parser) spells(columns []int, name string) bool {
	return len(columns) == 1 && string(p.bytes(p.fields[columns[0]])) == name
}

// checkShape catches the rows whose fields are not where the other rows have them.
func (p *parser) checkShape() error {
	switch {
	case p.scan.Misquoted:
		return errMisquoted
	case p.filled > p.Width && (p.Preamble.Header || p.Weighted || p.idFields > 2):
		return dialect.Badf("the row has %d fields where others have %d: quote an id that holds the separator", p.filled, p.Width)
	case p.filled > p.Width:
		return dialect.Badf("the row has %d fields where others have %d: quote an id that holds the separator, "+
			"or give --input-format groups if all ids on a row belong together", p.filled, p.Width)
	case p.Format == dialect.Nodes && p.count > p.Source[0]:
		return nil
	case p.count < p.idFields && (p.count > 1 || !slices.Equal(p.Source, firstColumn) && !slices.Equal(p.Target, firstColumn)):
		return dialect.Badf("the row has only %d of %d fields: fill it up", p.count, p.Width)
	case p.count == 1 && !p.fields[0].Quoted:
		return p.checkLoneField(p.bytes(p.fields[0]))
	}
	return nil
}

// checkLoneField keeps an edge with another separator from passing for one id.
func (p *parser) checkLoneField(text []byte) error {
	const separators = ",;|\x01"
	switch {
	case p.Unseparated && bytes.ContainsAny(text, separators+" "):
		return dialect.Badf("%s may be one id or several, as the first rows have no separator: give --delimiter", dialect.Excerpt(text))
	case p.Numeric && bytes.ContainsAny(text, separators+" "):
		return dialect.Badf("%s is not separated by %s, as the other rows are: use one separator in a file", dialect.Excerpt(text), dialect.SeparatorName(p.Separator))
	case bytes.ContainsAny(text, separators), p.Unspaced && bytes.IndexByte(text, ' ') >= 0:
		p.warn("separator", "%s is read as one id: if it is an edge, give it the separator of the other rows", text)
	}
	return nil
}

// groupRow links every id on a row to the first.
func (p *parser) groupRow() (err error) {
	if start := p.scan; dialect.StartsWithMarker(bytes.TrimLeft(start.Text[start.Pos:], " ")) {
		if p.splitRow(1); p.skipsComment() {
			return nil
		}
		p.scan = start
	}
	first, ends := missing, len(p.batch.Ends)
	for p.scan.More {
		f := p.scan.NextField()
		if err != nil {
			continue
		}
		var id graph.ID
		if id, err = p.memberID(f, first == missing); id == missing {
			continue
		}
		if first == missing {
			first = id
		} else {
			p.addEdge(first, id, 0)
		}
	}
	if first != missing && len(p.batch.Ends) == ends {
		p.addEdge(first, first, 0)
	}
	if p.scan.Misquoted {
		return errMisquoted
	}
	return err
}

func (p *parser) memberID(f scan.Field, first bool) (graph.ID, error) {
	side := rightSide
	if first {
		side = leftSide
	}
	if text := p.bytes(f); p.Unseparated && !f.Quoted && bytes.ContainsAny(text, ",;| ") {
		return missing, p.checkLoneField(text)
	}
	return p.id(side, f)
}

// skipsComment tells a comment from a row whose first id starts with # or %.
func (p *parser) skipsComment() bool {
	if first := p.fields[0]; first.Quoted || !dialect.StartsWithMarker(p.bytes(first)) {
		return false
	}
	text := p.rowText()
	fits := p.Format == dialect.Groups || p.count <= p.Width && (p.count > 1 || p.Format == dialect.Nodes)
	prose := dialect.IsProse(text)
	switch {
	case fits && p.Verbatim:
		return false
	case fits && !prose:
		if p.Numeric {
			p.warn("marked", "%s is read as data: if it is a comment, put a space after its first character", text)
		}
		return false
	case !prose, fits && p.Separator != ' ' && (p.count > 1 || !p.Numeric):
		p.warn("comment", "%s is read as a comment: if it is data, put its first id in quotes and give --quotes yes", text)
	}
	return true
}
