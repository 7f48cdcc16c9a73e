package parse

import (
	"bytes"

	"hashtomin/internal/input/dialect"
)

// weight reads the weight of the current row.
func (p *parser) weight(column int) (float64, error) {
	if column >= len(p.fields) || p.fields[column].Empty() {
		return 0, dialect.Badf("the edge has no weight in column %d: fill it in, or choose another column with --weight", column+1)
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
	if !ok {
		return 0, dialect.Badf("the weight %s is not a finite number such as -1234.5: mend it, or choose another column with --weight", dialect.Excerpt(text))
	}
	return weight, nil
}
