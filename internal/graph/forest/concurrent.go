package forest

import (
	"bytes"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"hashtomin/internal/graph"
	"hashtomin/internal/graph/parallel"
	"hashtomin/internal/spill/offheap"
)

// absent stands for the number of an id that a lookup did not find.
const absent = math.MaxUint32

// Concurrent lets threads add batches to one forest at once. Nodes get the
// numbers that [Forest.Connect] would give them, on any number of threads.
//
// The cost of a large table is in waiting for memory. So each thread first looks
// up its batch's ids while the others do too. Then, in input order, it adds those
// that were absent, which is quick since their slots are now in its cache.
type Concurrent struct {
	forest  *Forest
	threads []scratch

	// These are the forest's arrays at their full length, which other threads do not change.
	ids  []uint64
	text []byte
	sets Sets

	// growing keeps lookups out while the slots are replaced.
	growing sync.RWMutex
	adding  parallel.Turns
	full    bool
}

// scratch is one thread's work on one batch.
type scratch struct {
	nodes, hashes []uint32
	// missing lists the places in the batch whose ids were absent.
	missing []uint32
	// The rest keeps threads off each other's cache lines.
	_ [64]byte
}

// Concurrently returns a way for so many threads to add to the forest. Nothing
// else may use the forest until they are done.
func (f *Forest) Concurrently(threads int) *Concurrent {
	f.threads = max(1, threads)
	return &Concurrent{
		forest: f, threads: make([]scratch, f.threads),
		ids: f.ids[:cap(f.ids)], text: f.text[:cap(f.text)], sets: Sets{f.Sets.parent[:cap(f.Sets.parent)]},
	}
}

// Connect adds the edges of a batch; its arguments are those of a [graph.Visitor].
// It returns false once the budget is spent, and the forest then lacks some edges.
func (c *Concurrent) Connect(thread int, turn int64, batch *graph.Batch) bool {
	s := &c.threads[thread]
	c.lookUp(s, batch)
	var fits bool
	var ahead [3]offheap.Page
	c.adding.Take(turn, func() {
		f := c.forest
		nodesBefore, textBefore := f.Len(), len(f.text)
		c.full = c.full || !c.addMissing(s, batch)
		f.Sets.Grow(f.Len())
		fits = !c.full
		ahead = [...]offheap.Page{
			offheap.PageAhead(f.ids, nodesBefore), offheap.PageAhead(f.Sets.parent, nodesBefore), offheap.PageAhead(f.text, textBefore),
		}
	})
	if !fits {
		return false
	}
	for pairs := range slices.Chunk(s.nodes, longestStride) {
		c.sets.unionConcurrently(pairs)
	}
	// A new page takes as long as several batches, so it is not left to a later turn.
	for _, page := range ahead {
		page.Populate()
	}
	return true
}

// lookUp sets the nodes of a batch's ends, and lists the absent ones.
func (c *Concurrent) lookUp(s *scratch, batch *graph.Batch) {
	n := len(batch.Ends)
	s.nodes, s.hashes, s.missing = slices.Grow(s.nodes[:0], n)[:n], slices.Grow(s.hashes[:0], n)[:n], slices.Grow(s.missing[:0], n)[:n]

	var all graph.ID
	for _, end := range batch.Ends {
		all |= end
	}
	if dense := c.forest.dense; uint64(all) < uint64(len(dense)) {
		findDense(dense, batch.Ends, s.nodes)
	} else {
		c.growing.RLock()
		for from := 0; from < n; from += longestStride {
			to := min(from+longestStride, n)
			c.findHashed(batch, batch.Ends[from:to], s.hashes[from:to], s.nodes[from:to])
		}
		c.growing.RUnlock()
	}

	missing, count := s.missing, 0
	for i, node := range s.nodes {
		missing[count] = uint32(i)
		count += int(node >> 31) // Only absent has this bit, and a branch could not be predicted.
	}
	s.missing = missing[:count]
}

func findDense(dense []uint32, ends []graph.ID, nodes []uint32) {
	for i, end := range ends {
		nodes[i] = atomic.LoadUint32(&dense[end]) - 1
	}
}

// findHashed makes each kind of load for all the ids together, so that the waits
// for memory overlap. It may call an id absent whose hash another id has too.
func (c *Concurrent) findHashed(batch *graph.Batch, ends []graph.ID, hashes, nodes []uint32) {
	t := c.forest.Table
	for i, end := range ends {
		hashes[i] = hashEnd(batch, end)
	}
	var sum uint64
	for _, hash := range hashes {
		sum += atomic.LoadUint64(&t.slots[t.home(hash)])
	}

	var places [longestStride]uint16
	found := 0
	for i, hash := range hashes {
		at := t.home(hash)
		slot := atomic.LoadUint64(&t.slots[at])
		for slot != 0 && uint32(slot>>32) != hash {
			at = t.after(at)
			slot = atomic.LoadUint64(&t.slots[at])
		}
		nodes[i], places[found%longestStride] = uint32(slot)-1, uint16(i)
		found += int(^nodes[i] >> 31)
	}

	var ids [longestStride]uint64
	for j, i := range places[:found] {
		ids[j] = c.ids[nodes[i]]
	}
	for _, id := range ids[:found] {
		if id >= isText {
			from, to := textSpan(id)
			sum += uint64(c.text[from] + c.text[max(to, 1)-1])
		}
	}
	runtime.KeepAlive(sum)
	for j, i := range places[:found] {
		if !c.matches(ids[j], batch, ends[i]) {
			nodes[i] = absent
		}
	}
	for i, end := range ends {
		if uint64(end) < uint64(len(t.dense)) {
			nodes[i] = atomic.LoadUint32(&t.dense[end]) - 1
		}
	}
}

func (c *Concurrent) matches(id uint64, batch *graph.Batch, end graph.ID) bool {
	if id < isText || end.IsNumber() {
		return id == uint64(end)
	}
	from, to := textSpan(id)
	return bytes.Equal(c.text[from:to], batch.Bytes(end))
}

// addMissing reports whether the batch fits. Which ids are missing depends on the
// other threads, so it checks the budget after fixed strides of the whole batch.
func (c *Concurrent) addMissing(s *scratch, batch *graph.Batch) bool {
	t, missing := c.forest.Table, s.missing
	for stride, from := t.Stride(), 0; from < len(batch.Ends); from += stride {
		if t.crowded(stride) {
			c.makeRoom(stride)
		}
		for ; len(missing) > 0 && int(missing[0]) < from+stride; missing = missing[1:] {
			switch i, end := missing[0], batch.Ends[missing[0]]; {
			case uint64(end) < uint64(len(t.dense)):
				s.nodes[i] = t.addSmall(uint64(end))
			case end.IsNumber():
				s.nodes[i] = t.addNumber(uint64(end), s.hashes[i])
			default:
				s.nodes[i] = t.addText(batch.Bytes(end), s.hashes[i])
			}
		}
		if t.Full() {
			return false
		}
	}
	return true
}

func (c *Concurrent) makeRoom(more int) {
	c.growing.Lock()
	defer c.growing.Unlock()
	c.forest.makeRoom(more)
}

// addSmall adds a number that the dense array covers.
func (t *Table) addSmall(number uint64) uint32 {
	if entry := t.dense[number]; entry != 0 {
		return entry - 1
	}
	t.ids, t.denseTop = append(t.ids, number), max(t.denseTop, number+1)
	atomic.StoreUint32(&t.dense[number], uint32(len(t.ids)))
	return uint32(len(t.ids) - 1)
}
