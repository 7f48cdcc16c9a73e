// Package graph holds the stream of edges that readers produce and algorithms
// consume. Its subpackages spell node ids as keys, and keep nodes in sets.
package graph

import (
	"bytes"
	"strconv"
)

// ID is a node id within a Batch: a number, or a place in the batch's Text.
//
// An id is a number exactly when it is a plain decimal integer of at most 18
// digits, with no sign and no leading zero. So one id never has both forms.
type ID uint64

const (
	textFlag   ID = 1 << 63
	lengthBits    = 16
)

// NoID is an empty text, which no node has as its id.
const NoID = textFlag

// TextID returns the id that stands at an offset of a batch's Text.
func TextID(offset, length int) ID { return textFlag | ID(offset)<<lengthBits | ID(length) }

// IsNumber reports whether uint64(id) is the id's value.
func (id ID) IsNumber() bool { return id&textFlag == 0 }

// Batch is a run of consecutive edges.
type Batch struct {
	// Ends holds two ids for each edge. A lone node is given as a self-loop.
	Ends []ID
	// Weights holds one weight for each edge, if weights were asked for.
	// The weight of a lone node is 0.
	Weights []float64
	// Links is empty, or says for each pair of ends what it stands for.
	Links []Link
	// Text backs the ids that are not numbers.
	Text []byte
}

// Bytes returns the text of an id that is not a number.
func (b *Batch) Bytes(id ID) []byte {
	offset := int(id &^ textFlag >> lengthBits)
	return b.Text[offset : offset+int(id&(1<<lengthBits-1))]
}

// Equal reports whether two ids of the batch are the same.
func (b *Batch) Equal(x, y ID) bool {
	if x.IsNumber() || y.IsNumber() {
		return x == y
	}
	return bytes.Equal(b.Bytes(x), b.Bytes(y))
}

// Append appends any id to dst, as the user wrote it.
func (b *Batch) Append(dst []byte, id ID) []byte {
	if id.IsNumber() {
		return strconv.AppendUint(dst, uint64(id), 10)
	}
	return append(dst, b.Bytes(id)...)
}

// longestNumber is the most digits that an ID holds as a number.
const longestNumber = 18

// AddID appends one end of an edge, as a number if it is one.
func (b *Batch) AddID(id []byte) {
	if len(id) > longestNumber || id[0] == '0' && len(id) > 1 {
		b.AddText(id)
		return
	}
	var number ID
	for _, c := range id {
		if c-'0' > 9 {
			b.AddText(id)
			return
		}
		number = 10*number + ID(c-'0')
	}
	b.Ends = append(b.Ends, number)
}

// AddText appends one end of an edge that is known to be no number, such as a key.
func (b *Batch) AddText(text []byte) {
	b.Ends = append(b.Ends, TextID(len(b.Text), len(text)))
	b.Text = append(b.Text, text...)
}

// Full reports whether a batch that is being built has as much as a core's cache holds.
func (b *Batch) Full() bool { return len(b.Ends) >= 4<<10 || len(b.Text) >= 64<<10 }

// Clear empties the batch, and keeps its buffers.
func (b *Batch) Clear() {
	b.Ends, b.Weights, b.Links, b.Text = b.Ends[:0], b.Weights[:0], b.Links[:0], b.Text[:0]
}

// Edges is the stream of edges that a task reads.
type Edges interface {
	// Next returns the next batch in input order, or io.EOF. The caller may
	// change the batch, which is valid until the next call.
	Next() (*Batch, error)
	// Totals describes the rows that Next has passed so far.
	Totals() Totals
	Close() error
}

// Totals counts the rows of an input.
type Totals struct {
	// Rows counts the data rows of edge files. Rows of node files are left out.
	Rows int64
	// Skipped counts the bad rows that --skip-bad-rows let pass.
	Skipped int64
	// Warnings are ready to print: the first few skipped rows, ids such as NULL.
	Warnings []string
}
