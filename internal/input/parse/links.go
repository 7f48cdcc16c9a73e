package parse

import (
	"bytes"
	"slices"

	"hashtomin/internal/graph"
	"hashtomin/internal/input/dialect"
)

// linkRow reads a row of a file with Links: a record, a row of a result, or a node with its score.
func (p *parser) linkRow() error {
	if p.Format == dialect.Groups {
		return p.memberRow()
	}
	p.splitRow(p.Width)
	if p.filled == 0 || p.skipsComment() {
		return nil
	}
	if err := p.checkLinkShape(); err != nil {
		return err
	}
	node, err := p.joinedID(p.Source, leftSide)
	if err != nil {
		return err
	}
	if node == missing {
		return dialect.Badf("the row has no id in column %d: fill it in", p.Source[0]+1)
	}
	if p.Preamble.Header && p.spells(p.Source, p.SourceName) && p.spells(p.Links[0].Columns, p.Links[0].Name) {
		return dialect.Badf("the row repeats the header: if files were joined, give them separately")
	}
	before := len(p.batch.Ends)
	for i := range p.Links {
		link := &p.Links[i]
		switch value, err := p.valueOf(link); {
		case err != nil:
			return err
		case value != missing:
			p.addLink(node, value, link)
		case link.IsRequired():
			return dialect.Badf("the row has no label in column %d, so it is no row of a result", link.Columns[0]+1)
		}
	}
	if len(p.batch.Ends) == before {
		p.addLink(node, node, &loneNode)
	}
	return nil
}

var loneNode dialect.Link

func (p *parser) checkLinkShape() error {
	switch {
	case p.scan.Misquoted:
		return errMisquoted
	case p.filled > p.Width:
		return dialect.Badf("the row has %d fields where others have %d: quote a value that holds the separator", p.filled, p.Width)
	case p.count < p.Width && p.Links[0].Kind != graph.ToScore:
		// Which field is missing cannot be known, so a value might be read in another's column.
		return dialect.Badf("the row has only %d of %d fields: fill it up", p.count, p.Width)
	}
	return nil
}

func (p *parser) valueOf(link *dialect.Link) (graph.ID, error) {
	if link.Kind == graph.ToScore {
		return p.score(link.Columns[0])
	}
	return p.joinedID(link.Columns, rightSide)
}

// score returns the text of a number, so that an integer keeps all its digits.
func (p *parser) score(column int) (graph.ID, error) {
	if column >= len(p.fields) {
		return missing, nil
	}
	text := bytes.Trim(p.bytes(p.fields[column]), " ")
	if slices.Contains(p.Nulls, string(text)) || dialect.IsNullLike(string(text)) {
		return missing, nil
	}
	if number, ok := dialect.ParseNumber(text); ok {
		return graph.ID(number), nil
	}
	if _, ok := dialect.ParseWeight(text); !ok || len(text) > dialect.MaxIDBytes {
		return missing, dialect.Badf("%s is not a finite number such as -1234.5: mend it, or choose another column with --prefer", dialect.Excerpt(text))
	}
	start := len(p.batch.Text)
	p.batch.Text = append(p.batch.Text, text...)
	return graph.TextID(start, len(text)), nil
}

// memberRow links every id on a row to the first, which is their label.
func (p *parser) memberRow() (err error) {
	label := missing
	for p.scan.More {
		field := p.scan.NextField()
		if err != nil {
			continue
		}
		var member graph.ID
		member, err = p.id(leftSide, field)
		if label == missing {
			label = member
		}
		if member != missing {
			p.addLink(member, label, &p.Links[0])
		}
	}
	return err
}

func (p *parser) addLink(node, value graph.ID, link *dialect.Link) {
	p.addEdge(node, value, link.Weight)
	p.batch.Links = append(p.batch.Links, link.Link)
}
