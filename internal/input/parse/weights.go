package parse

import (
	"bytes"

	"hashtomin/internal/graph"
	"hashtomin/internal/input/dialect"
)

// addWeighted adds an edge with the weight in a column of the current row, if
// weights are asked for. A missing weight leaves both nodes and no edge.
func (p *parser) addWeighted(source, target graph.ID, column int) (err error) {
	weight := 0.0
	switch {
	case !p.Weighted:
	case len(p.Nulls) > 0 && (column >= len(p.fields) || p.IsMissingWeight(string(p.bytes(p.fields[column])))):
		p.addEdge(source, source, 0)
		source = target
	default:
		weight, err = p.weight(column)
	}
	p.addEdge(source, target, weight)
	return err
}

// weight reads the weight of the current row.
func (p *parser) weight(column int) (float64, error) {
	if column >= len(p.fields) || p.fields[column].Empty() {
		return 0, dialect.Badf("the edge has no weight in column %d: fill it in, choose another column with --weight, or give --null '' for no edge", column+1)
	}
	text := bytes.Trim(p.bytes(p.fields[column]), " ")
	thousandsMark := byte(',')
	if p.DecimalComma {
		thousandsMark = '.'
	}
	if bytes.IndexByte(text, thousandsMark) >= 0 && dialect.MaybeThousands.Match(text) {
		return 0, dialect.Badf("the weight %s may have a decimal mark or a thousands mark: write weights with a decimal point and no other mark", dialect.Excerpt(text))
	}
	weight, ok := dialect.ParseWeight(text)
	if comma := bytes.IndexByte(text, ','); comma >= 0 {
		p.scratch = append(p.scratch[:0], text...)
		p.scratch[comma] = '.'
		weight, ok = dialect.ParseWeight(p.scratch)
	}
	if !ok && dialect.IsNullLike(string(text)) {
		return 0, dialect.Badf("the weight %[1]s is not a number: if it means no edge, give --null %[1]s", dialect.Excerpt(text))
	}
	if !ok {
		return 0, dialect.Badf("the weight %s is not a finite number such as -1234.5: mend it, or choose another column with --weight", dialect.Excerpt(text))
	}
	return weight, nil
}
