// Package radix sorts by 64-bit keys, in place.
package radix

import (
	"math/bits"
	"sync"
)

// few items are sorted faster by insertion.
const few = 24

// cached items fit in a core's own cache twice.
const cached = 1 << 13

// Item is a key and two numbers of the caller's.
type Item struct {
	Key  uint64
	A, B uint32
}

// ItemBytes is the size of an Item.
const ItemBytes = 16

// Ties returns how many items at the start of a list have the same key.
func Ties(items []Item) int {
	n := 1
	for n < len(items) && items[n].Key == items[0].Key {
		n++
	}
	return n
}

// Sort deals items by the highest eight bits in which their keys differ, and
// then sorts each share. BenchmarkSort shows the gain over slices.SortFunc.
func Sort(items []Item) {
	if len(items) <= few {
		insertionSort(items)
		return
	}
	var differ uint64
	for _, item := range items {
		differ |= item.Key ^ items[0].Key
	}
	if differ == 0 {
		return
	}
	if len(items) <= cached {
		sortCached(items, differ)
		return
	}
	shift := uint(max(0, bits.Len64(differ)-8))
	var next, end [256]int
	for _, item := range items {
		end[byte(item.Key>>shift)]++
	}
	for digit := 1; digit < 256; digit++ {
		next[digit] = end[digit-1]
		end[digit] += end[digit-1]
	}
	// Swaps in a sweep do not wait for each other, as those that follow a cycle do.
	for unplaced := true; unplaced; {
		unplaced = false
		for digit := range next {
			for i := next[digit]; i < end[digit]; i++ {
				home := &next[byte(items[i].Key>>shift)]
				items[i], items[*home] = items[*home], items[i]
				*home++
				unplaced = true
			}
		}
	}
	start := 0
	for _, stop := range end {
		if stop-start > 1 {
			Sort(items[start:stop])
		}
		start = stop
	}
}

// scratch is the second array of sortCached.
type scratch struct {
	items [cached]Item
	next  [cached]uint16
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// sortCached deals the items into a second array, by enough bits to leave about
// one in each share. One pass of insertion then orders nearly all shares.
func sortCached(items []Item, differ uint64) {
	width := min(bits.Len(uint(len(items)))+1, bits.Len(cached-1), bits.Len64(differ))
	shift, mask := uint(bits.Len64(differ)-width), uint64(1)<<width-1

	s := scratches.Get().(*scratch)
	next := s.next[:mask+1]
	clear(next)
	for _, item := range items {
		next[item.Key>>shift&mask]++
	}
	var start, largest uint16
	for digit, count := range next {
		next[digit], start, largest = start, start+count, max(largest, count)
	}
	for _, item := range items {
		place := &next[item.Key>>shift&mask]
		s.items[*place] = item
		*place++
	}
	copy(items, s.items[:len(items)])
	scratches.Put(s)

	if largest > few {
		sortLargeShares(items, shift)
	}
	insertionSort(items)
}

// sortLargeShares sorts each run of more than a few items that agree above shift.
func sortLargeShares(items []Item, shift uint) {
	for start, end := 0, 0; start < len(items); start = end {
		for end < len(items) && items[end].Key>>shift == items[start].Key>>shift {
			end++
		}
		if end-start > few {
			Sort(items[start:end])
		}
	}
}

func insertionSort(items []Item) {
	for i := 1; i < len(items); i++ {
		item, j := items[i], i
		for ; j > 0 && items[j-1].Key > item.Key; j-- {
			items[j] = items[j-1]
		}
		items[j] = item
	}
}
