package why

import (
	"bytes"
	"cmp"
	"slices"

	"hashtomin/internal/graph"
	"hashtomin/internal/spill/extsort"
)

// index is a sorted file of every edge in both directions, with bookmarks in
// memory. A level then costs what its own edges do, however long the chain.
type index struct {
	*lineFile
	graph     *adjacency
	bookmarks []bookmark
	edges     cursor
}

type bookmark struct {
	key    []byte
	offset int64
}

const (
	leastStride = 1 << 10
	// bookmarkBytes covers a bookmark, and the slice of them while it grows.
	bookmarkBytes = 96
)

func newIndex(g *adjacency) (*index, error) {
	sorter := extsort.New(g.Budget/2, g.Scratch, 1)
	defer sorter.Close()
	var line []byte
	var size, longest int64
	err := g.eachBatch(func(batch *graph.Batch) error {
		for i, end := range batch.Ends {
			if other, d, ok := g.across(batch, i); ok {
				line = append(batch.Append(line[:0], end), '\t')
				longest = max(longest, int64(len(line)))
				line = appendNumber(batch.Append(line, other), d)
				sorter.Add(0, line)
				size += int64(len(line)) + 1
			}
		}
		return sorter.Err()
	})
	if err == nil {
		err = sorter.Finish()
	}
	if err != nil {
		return nil, err
	}
	file, err := newLineFile(g.Scratch)
	if err != nil {
		return nil, err
	}
	x := &index{lineFile: file, graph: g}
	mostBookmarks := g.Budget/4/(bookmarkBytes+longest) + 1
	return x, x.fill(sorter, max(leastStride, size/mostBookmarks))
}

// fill sets a bookmark on a node's first edge, at most one every stride bytes.
func (x *index) fill(sorter *extsort.Sorter, stride int64) error {
	var sorted cursor
	var key []byte
	var due int64
	for sorted.open(extsort.Merge(0, sorter)); sorted.line != nil && x.graph.ctx.Err() == nil; sorted.next() {
		if next := keyOf(sorted.line); !bytes.Equal(next, key) {
			key = append(key[:0], next...)
			if x.size >= due {
				x.bookmarks, due = append(x.bookmarks, bookmark{bytes.Clone(key), x.size}), x.size+stride
			}
		}
		x.add(sorted.line)
	}
	return cmp.Or(x.graph.ctx.Err(), sorted.err, x.flush())
}

// expand is an expansion that merges the level with the file.
func (x *index) expand(level *cursor, offer func(visit)) error {
	for first := true; level.line != nil && x.graph.ctx.Err() == nil; first = false {
		key, from := keyOf(level.line), origin{parseVisit(level.line).weakest, level.offset}
		if start := x.offsetBefore(key); first || start > x.edges.offset {
			x.edges.openSpan(x.lineFile, span{start, x.size})
		}
		for ; x.edges.skipTo(key); x.edges.next() {
			cut := len(x.edges.line) - numberLength
			offer(from.follow(x.edges.line[len(key):cut], parseNumber[distance](x.edges.line[cut:])))
		}
		level.next()
	}
	return cmp.Or(x.graph.ctx.Err(), x.edges.err)
}

func (x *index) offsetBefore(key []byte) int64 {
	i, found := slices.BinarySearchFunc(x.bookmarks, key, func(b bookmark, key []byte) int { return bytes.Compare(b.key, key) })
	switch {
	case found:
		return x.bookmarks[i].offset
	case i == 0:
		return 0
	}
	return x.bookmarks[i-1].offset
}
