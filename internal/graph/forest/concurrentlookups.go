package forest

import (
	"bytes"
	"runtime"
	"slices"
	"sync/atomic"

	"hashtomin/internal/graph"
)

// lookupStride ids are looked up together: the lines that they load fit in a core's first cache.
const lookupStride = 128

// lookUp sets the nodes of a batch's ends, and lists the absent ones.
func (c *Concurrent) lookUp(s *scratch, batch *graph.Batch) {
	n := len(batch.Ends)
	for _, list := range []*[]uint32{&s.nodes, &s.hashes, &s.probed, &s.missing} {
		*list = slices.Grow((*list)[:0], n)[:n]
	}
	if findDense(c.forest.dense, batch.Ends, s.nodes) < n {
		c.growing.RLock()
		s.slots = len(c.forest.slots)
		for from := 0; from < n; from += lookupStride {
			c.findHashed(s, batch, from, min(from+lookupStride, n))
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

// findDense stops at an end that the dense array does not cover, and returns its place.
func findDense(dense []uint32, ends []graph.ID, nodes []uint32) int {
	nodes = nodes[:len(ends)]
	for i, end := range ends {
		if uint64(end) >= uint64(len(dense)) {
			return i
		}
		nodes[i] = atomic.LoadUint32(&dense[end]) - 1
	}
	return len(ends)
}

// findHashed makes each kind of load for all the ids together, so that the waits
// for memory overlap. It may call an id absent whose hash another id has too.
func (c *Concurrent) findHashed(s *scratch, batch *graph.Batch, from, to int) {
	ends, nodes := batch.Ends[from:to], s.nodes[from:to]
	for i, end := range ends {
		s.hashes[from+i] = hashEnd(batch, end)
	}
	probe(c.forest.slots, s.hashes[from:to], s.probed[from:to], nodes)

	var places [lookupStride]uint8
	found, complete := 0, c.complete.Load()
	for i, n := range nodes {
		places[found%lookupStride] = uint8(i)
		if n >= complete {
			n = absent
		}
		nodes[i], found = n, found+int(^n>>31)
	}

	var ids [lookupStride]uint64
	for j, i := range places[:found] {
		ids[j] = c.ids[nodes[i]]
	}
	var sum byte
	for _, id := range ids[:found] {
		if id >= isText {
			from, to := textSpan(id)
			sum += c.text[from] + c.text[max(to, 1)-1]
		}
	}
	runtime.KeepAlive(sum)
	for j, i := range places[:found] {
		if !c.matches(ids[j], batch, ends[i]) {
			nodes[i] = absent
		}
	}
	dense := c.forest.dense
	for i, end := range ends {
		if uint64(end) < uint64(len(dense)) {
			nodes[i] = atomic.LoadUint32(&dense[end]) - 1
		}
	}
}

// probe finds for each hash the first slot that has it or is empty, and the node there.
func probe(slots []uint64, hashes, probed, nodes []uint32) {
	const likelyProbes = 4
	size, sum := uint64(len(slots)), uint64(0)
	for _, hash := range hashes {
		at := uint64(hash) * size >> 32
		sum += atomic.LoadUint64(&slots[at]) + atomic.LoadUint64(&slots[min(at+likelyProbes, size-1)])
	}
	runtime.KeepAlive(sum)
	for i, hash := range hashes {
		at := uint64(hash) * size >> 32
		slot := atomic.LoadUint64(&slots[at])
		for slot != 0 && uint32(slot>>32) != hash {
			if at++; at == size {
				at = 0
			}
			slot = atomic.LoadUint64(&slots[at])
		}
		probed[i], nodes[i] = uint32(at), uint32(slot)-1
	}
}

func (c *Concurrent) matches(id uint64, batch *graph.Batch, end graph.ID) bool {
	if id < isText || end.IsNumber() {
		return id == uint64(end)
	}
	from, to := textSpan(id)
	return bytes.Equal(c.text[from:to], batch.Bytes(end))
}
