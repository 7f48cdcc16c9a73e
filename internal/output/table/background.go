package table

import "math"

// batchCells and batchText bound what is handed over at a time.
const batchCells, batchText = 8 << 10, 64 << 10

// InBackground returns a Writer that only notes its cells, and has another
// goroutine give them to w. Spelling numbers and quoting texts then take no
// time from the caller. Close must follow, and closes w.
func InBackground(w Writer) Writer {
	b := &background{inner: w, batch: &cellBatch{}, full: make(chan *cellBatch, 2), free: make(chan *cellBatch, 3)}
	b.free <- &cellBatch{}
	b.free <- &cellBatch{}
	go func() {
		defer close(b.free)
		for batch := range b.full {
			batch.replay(w)
			b.free <- batch
		}
	}()
	return b
}

type background struct {
	inner      Writer
	batch      *cellBatch
	full, free chan *cellBatch
}

type cellKind uint8

const (
	textCell cellKind = iota
	intCell
	floatCell
	nullCell
)

type cellBatch struct {
	kinds []cellKind
	// values holds each number's bits, and each text's length.
	values []uint64
	text   []byte
}

func (b *background) Text(text []byte) {
	b.batch.text = append(b.batch.text, text...)
	b.add(textCell, uint64(len(text)))
}

func (b *background) Int(value int64)     { b.add(intCell, uint64(value)) }
func (b *background) Float(value float64) { b.add(floatCell, math.Float64bits(value)) }
func (b *background) Null()               { b.add(nullCell, 0) }

func (b *background) add(kind cellKind, value uint64) {
	batch := b.batch
	batch.kinds, batch.values = append(batch.kinds, kind), append(batch.values, value)
	if len(batch.kinds) >= batchCells || len(batch.text) >= batchText {
		b.full <- batch
		b.batch = <-b.free
	}
}

func (b *background) Close() error {
	b.full <- b.batch
	close(b.full)
	for range b.free { // This ends when the goroutine has.
	}
	return b.inner.Close()
}

// replay writes the cells, and empties the batch.
func (c *cellBatch) replay(w Writer) {
	text := c.text
	for i, value := range c.values {
		switch c.kinds[i] {
		case textCell:
			w.Text(text[:value])
			text = text[value:]
		case intCell:
			w.Int(int64(value))
		case floatCell:
			w.Float(math.Float64frombits(value))
		case nullCell:
			w.Null()
		}
	}
	c.kinds, c.values, c.text = c.kinds[:0], c.values[:0], c.text[:0]
}
