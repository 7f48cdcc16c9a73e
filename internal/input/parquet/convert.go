package parquet

import (
	"math"
	"slices"

	"hashtomin/internal/graph"
	"hashtomin/internal/input/dialect"
)

// cells is one column of a slice, as ids or as weights.
type cells struct {
	// ids has one for each row, or graph.NoID. For a list it has the values of
	// all rows, and starts says where each row begins, and where the last ends.
	ids     []graph.ID
	starts  []int
	weights []float64
}

func (c *cells) ofRow(row int) []graph.ID {
	switch {
	case len(c.starts) > 0:
		return c.ids[c.starts[row]:c.starts[row+1]]
	case c.ids[row] == graph.NoID:
		return nil
	}
	return c.ids[row : row+1]
}

// convert fills the cells of one use.
func (w *worker) convert(c *cells, u *use, spans []span) {
	c.ids, c.starts, c.weights = c.ids[:0], c.starts[:0], c.weights[:0]
	switch {
	case u.column == nil:
		w.repeatConstant(c, u)
	case u.role == asWeight:
		c.weights = w.appendWeights(c.weights, spans[0])
	case u.List:
		for _, s := range spans {
			w.appendLists(c, u, s)
		}
		c.starts = append(c.starts, len(c.ids))
	default:
		c.ids = w.appendIDs(c.ids, u, spans[0])
	}
}

func (w *worker) repeatConstant(c *cells, u *use) {
	if u.role == asWeight {
		weight := w.builder.Weight(u.constant)
		for range w.rows {
			c.weights = append(c.weights, weight)
		}
		return
	}
	read := w.builder.ID
	if u.role == asScore {
		read = w.builder.Score
	}
	w.row = 0
	id, err := read(u.constant)
	for w.row = range w.rows {
		c.ids = append(c.ids, w.orFault(id, err))
	}
}

// greatestNumber is the greatest integer that a graph.ID holds as a number.
const greatestNumber = 999_999_999_999_999_999

func (w *worker) appendIDs(ids []graph.ID, u *use, s span) []graph.ID {
	isInteger := s.column.meaning == signed || s.column.meaning == unsigned
	if isInteger && len(s.definitions) == 0 && !w.builder.NumbersMayBeNull() {
		return w.copyIntegers(ids, u, s)
	}
	value := s.firstValue
	for level := s.from; level < s.to; level++ {
		if s.isNull(level) {
			ids = append(ids, graph.NoID)
			continue
		}
		w.row = level - s.from
		ids = append(ids, w.orFault(w.idOf(u, s.page, value)))
		value++
	}
	return ids
}

// copyIntegers is the fast path for integers without nulls, most of which need not be spelt.
func (w *worker) copyIntegers(ids []graph.ID, u *use, s span) []graph.ID {
	integers := s.integers[s.from:s.to]
	ids = slices.Grow(ids, len(integers))[:len(integers)]
	for row, value := range integers {
		ids[row] = graph.ID(value)
		if uint64(value) > greatestNumber {
			w.row = row
			ids[row] = w.orFault(w.idOf(u, s.page, s.from+row))
		}
	}
	return ids
}

func (w *worker) appendLists(c *cells, u *use, s span) {
	value := s.firstValue
	for level := s.from; level < s.to; level++ {
		if s.repetitions[level] == 0 {
			c.starts = append(c.starts, len(c.ids))
		}
		if s.isNull(level) {
			continue
		}
		w.row = len(c.starts) - 1
		id := w.orFault(w.idOf(u, s.page, value))
		if id != graph.NoID {
			c.ids = append(c.ids, id)
		}
		value++
	}
}

func (w *worker) idOf(u *use, p *page, value int) (_ graph.ID, err error) {
	asHex := u.Type == dialect.RawBytes
	switch meaning := p.column.meaning; {
	case u.role == asScore:
		w.spelt = p.appendNumber(w.spelt[:0], value)
		return w.builder.Score(w.spelt)
	case asHex || meaning != text && meaning != unannotated:
		w.spelt, err = p.appendID(w.spelt[:0], value, asHex)
		if err != nil {
			return graph.NoID, err
		}
		return w.builder.PrintableID(w.spelt)
	case p.isPrintable:
		return w.builder.PrintableID(p.bytes(value))
	case meaning == unannotated && !isText(p.bytes(value)):
		// In hexadecimal, it might be spelt as one of the texts is.
		return graph.NoID, dialect.Badf("the id %s is raw bytes, and the first rows of %s are text: write the column in hexadecimal",
			dialect.Excerpt(p.bytes(value)), dialect.Excerpt(u.Name))
	}
	return w.builder.ID(p.bytes(value))
}

// orFault notes the first error of the current row.
func (w *worker) orFault(id graph.ID, err error) graph.ID {
	if err != nil && w.faults[w.row] == nil {
		w.faults[w.row] = err
	}
	return id
}

// appendWeights reads all but doubles by way of their shortest spelling. So a
// 32-bit 0.9 is 0.9, and not 0.89999998, which would fall short of that threshold.
func (w *worker) appendWeights(weights []float64, s span) []float64 {
	isDouble := s.column.meaning == float && s.column.floatBits() == 64
	if isDouble && len(s.definitions) == 0 {
		return append(weights, s.floats[s.from:s.to]...)
	}
	value := s.firstValue
	for level := s.from; level < s.to; level++ {
		switch {
		case s.isNull(level):
			weights = append(weights, math.NaN())
			continue
		case isDouble:
			weights = append(weights, s.floats[value])
		default:
			w.spelt = s.appendNumber(w.spelt[:0], value)
			weights = append(weights, w.builder.Weight(w.spelt))
		}
		value++
	}
	return weights
}
