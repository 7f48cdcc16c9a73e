package forest

import (
	"runtime"
	"sync/atomic"

	"hashtomin/internal/graph/parallel"
)

// nodesAtOnce is how many nodes a thread labels at a time.
const nodesAtOnce = 64 * longestStride

// LabelsInParallel is [Sets.Labels] on several threads.
//
// Until the last pass, a root's entries in Of and Size hold its set's least node
// and size so far, and any other node's entry in Of holds its root.
func (s *Sets) LabelsInParallel(order Order, threads int) Labels {
	l := newLabels(len(s.parent))
	eachStride := func(work func(from, to int)) {
		parallel.Ranges(threads, len(s.parent), nodesAtOnce, func(_, from, to int) {
			for ; from < to; from += longestStride {
				work(from, min(from+longestStride, to))
			}
		})
	}
	eachStride(func(from, to int) { s.findRoots(from, l.Of[from:to]) })
	eachStride(func(from, to int) { s.offerToRoots(l, order, from, to) })
	eachStride(func(from, to int) { s.takeFromRoots(l, from, to) })
	return l
}

func (s *Sets) findRoots(from int, roots []uint32) {
	for i := range roots {
		roots[i] = atomic.LoadUint32(&s.parent[from+i])
	}
	s.prefetchAncestors(roots)
	for i, ancestor := range roots {
		roots[i] = s.findConcurrently(ancestor)
	}
}

// nonRoots lists those of some nodes that have a parent, in the space given.
func (s *Sets) nonRoots(from, to int, space *[longestStride]uint32) []uint32 {
	count := 0
	for i, parent := range s.parent[from:to] {
		space[count%longestStride] = uint32(from + i)
		if parent != uint32(from+i) {
			count++
		}
	}
	return space[:count]
}

// offerToRoots leaves a root itself out of its size.
func (s *Sets) offerToRoots(l Labels, order Order, from, to int) {
	var space, rivals [longestStride]uint32
	nodes := s.nonRoots(from, to, &space)
	var sum uint32
	for i, n := range nodes {
		rivals[i] = atomic.LoadUint32(&l.Of[l.Of[n]])
		sum += atomic.LoadUint32(&l.Size[l.Of[n]])
	}
	runtime.KeepAlive(sum)
	order.Prefetch(rivals[:len(nodes)])

	// Nodes in a row are counted together, or all threads would fight over a giant set's size.
	inRow := uint32(0)
	for i, n := range nodes {
		root := l.Of[n]
		for least := rivals[i]; order.Less(n, least) && !atomic.CompareAndSwapUint32(&l.Of[root], least, n); {
			least = atomic.LoadUint32(&l.Of[root])
		}
		inRow++
		if i+1 == len(nodes) || l.Of[nodes[i+1]] != root {
			atomic.AddUint32(&l.Size[root], inRow)
			inRow = 0
		}
	}
}

func (s *Sets) takeFromRoots(l Labels, from, to int) {
	var space [longestStride]uint32
	for _, n := range s.nonRoots(from, to, &space) {
		l.Of[n] = l.Of[l.Of[n]]
	}
	for n := from; n < to; n++ {
		if s.parent[n] == uint32(n) {
			size := l.Size[n] + 1
			l.Size[n] = 0
			l.Size[l.Of[n]] = size
		}
	}
}
