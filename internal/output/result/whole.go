package result

import (
	"sync"

	"hashtomin/internal/graph/forest"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/stats"
)

// blockBytes is about how much text one thread lays out at a time.
const blockBytes = 256 << 10

// WriteWhole writes a result that is all in memory, with the nodes in the
// order of the table. That table holds every node of the input.
func WriteWhole(t *step.Task, ids *forest.Table, columns ...forest.Labels) {
	t.Counters.Add(step.InputNodes, int64(ids.Len()))
	if t.Format == step.TSV && !t.Census {
		writeBlocks(t, ids, columns)
		return
	}
	w := NewWriter(t)
	defer w.Close()
	var id, key []byte
	cells := make([]Cell, len(columns))
	for n := range uint32(ids.Len()) {
		for i, column := range columns {
			label := column.Of[n]
			id = ids.Append(id[:0], label)
			cells[i] = Cell{Label: node.AppendKey(cells[i].Label[:0], id), Size: int64(column.Size[label])}
		}
		id = ids.Append(id[:0], n)
		key = node.AppendKey(key[:0], id)
		w.Node(key, cells...)
	}
}

// writeBlocks is the fast path for tsv: it makes no keys, and threads lay out
// blocks of lines side by side, then take turns to write them.
func writeBlocks(t *step.Task, ids *forest.Table, columns []forest.Labels) {
	blockNodes := max(1, blockBytes/((len(columns)+1)*max(16, ids.Longest()/4)))
	turns := make([]chan struct{}, max(1, t.Threads))
	for i := range turns {
		turns[i] = make(chan struct{}, 1)
	}
	turns[0] <- struct{}{}
	var threads sync.WaitGroup
	var written int64
	for thread, turn := range turns {
		threads.Go(func() {
			block := block{ids: ids, columns: columns, minSize: t.MinSize}
			for start := thread * blockNodes; start < ids.Len(); start += len(turns) * blockNodes {
				end := min(start+blockNodes, ids.Len())
				block.layOut(uint32(start), uint32(end))
				<-turn
				t.Out.WriteText(block.text)
				written += int64(end - start)
				turns[(thread+1)%len(turns)] <- struct{}{}
			}
		})
	}
	counts := make([]stats.Partition, len(columns))
	for i, column := range columns {
		for _, size := range column.Size {
			if size > 0 {
				countComponent(&counts[i], int64(size))
			}
		}
	}
	threads.Wait()
	reportCounts(t.Counters, written, counts)
}

type block struct {
	ids     *forest.Table
	columns []forest.Labels
	minSize int64
	text    []byte
}

func (b *block) layOut(start, end uint32) {
	for _, column := range b.columns {
		b.ids.Prefetch(column.Of[start:end])
	}
	text, first := b.text[:0], b.columns[0]
	for n := start; n < end; n++ {
		if b.minSize > 1 && int64(first.Size[first.Of[n]]) < b.minSize {
			continue
		}
		// A label is often the node itself, or the label before it.
		last, from := n, len(text)
		text = b.ids.Append(text, n)
		for _, column := range b.columns {
			to := len(text)
			text = append(text, '\t')
			if label := column.Of[n]; label == last {
				text = append(text, text[from:to]...)
			} else {
				text, last = b.ids.Append(text, label), label
			}
			from = to + 1
		}
		text = append(text, '\n')
	}
	b.text = text
}
