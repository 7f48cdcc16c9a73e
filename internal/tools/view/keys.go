package view

import (
	"cmp"
	"context"
	"io"
	"os"

	"hashtomin/internal/graph"
	"hashtomin/internal/spill/spool"
	"hashtomin/streaming"
)

// A key as a node is keyMark, its column as one byte from firstColumn up, and its
// value. No id holds a line break, so none starts with the mark.
const (
	keyMark     = '\r'
	firstColumn = ' '
)

// IsKey reports whether a node of [Graph.KeysAsNodes] is a key.
func IsKey[T string | []byte](id T) bool { return id[0] == keyMark }

// SplitKey returns the column, from 0, and the value of a key.
func SplitKey(key string) (column int, value string) { return int(key[1] - firstColumn), key[2:] }

// KeysAsNodes joins each record to a node for each of its keys, at the distance of the key's column.
func (g Graph) KeysAsNodes() Graph {
	var key []byte
	return g.rewrite(func(out *graph.Batch, e edge) {
		if e.link.Kind != graph.ToKey {
			e.addIf(out, true)
			return
		}
		key = out.Append(append(key[:0], keyMark, firstColumn+e.link.Column), e.target)
		out.Ends, out.Weights = append(out.Ends, e.source), append(out.Weights, graph.KeyWeight(int(e.link.Column)))
		out.AddText(key)
	})
}

// WithoutKeys takes the keys out of a graph from [Graph.KeysAsNodes], and joins
// the records of each in a chain. The edges wait in a temporary file, until release is called.
func (g Graph) WithoutKeys(ctx context.Context, budget int64) (records Graph, release func(), err error) {
	file, err := spool.NewFile("")
	if err != nil {
		return nil, nil, err
	}
	out := streaming.NewWriter(file)
	var last []byte
	totals, err := g.eachNode(ctx, budget, func([]byte) bool { return true }, func(node *streaming.Groups) error {
		if !IsKey(node.Key()) {
			out.Write(node.Key(), node.Key())
			return nil
		}
		for last = last[:0]; node.NextDistinct(); last = append(last[:0], node.Value()...) {
			if len(last) > 0 && !IsKey(last) && !IsKey([]byte(node.Value())) {
				out.Write(last, node.Value(), node.Key()[1:2])
			}
		}
		return out.Err()
	})
	release = func() { _ = file.Close() } // Nothing in it is needed any more.
	if err := cmp.Or(err, out.Flush()); err != nil {
		release()
		return nil, nil, err
	}
	return func() graph.Edges { return newChains(ctx, file, out.Bytes(), totals) }, release, nil
}

// chains reads lines of two records and the column of their key. A record that is paired with itself has no column.
type chains struct {
	ctx    context.Context
	in     *streaming.Reader
	totals graph.Totals
	batch  graph.Batch
}

func newChains(ctx context.Context, file *os.File, size int64, totals graph.Totals) *chains {
	return &chains{ctx: ctx, in: streaming.NewReader(io.NewSectionReader(file, 0, size)), totals: totals}
}

func (c *chains) Next() (*graph.Batch, error) {
	c.batch.Clear()
	for !c.batch.Full() && c.in.Next() {
		source, target, column := c.in.Record().Cut2()
		c.batch.AddID(source)
		c.batch.AddID(target)
		weight := 0.0
		if len(column) > 0 {
			weight = graph.KeyWeight(int(column[0] - firstColumn))
		}
		c.batch.Weights = append(c.batch.Weights, weight)
	}
	if err := cmp.Or(c.ctx.Err(), c.in.Err()); err != nil || len(c.batch.Ends) == 0 {
		return nil, cmp.Or(err, io.EOF)
	}
	return &c.batch, nil
}

func (c *chains) Totals() graph.Totals { return c.totals }

func (*chains) Close() error { return nil }
