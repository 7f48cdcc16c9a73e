// Package radix sorts by 64-bit keys, in place.
package radix

import "math/bits"

// few items are sorted faster by insertion.
const few = 48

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

func insertionSort(items []Item) {
	for i := 1; i < len(items); i++ {
		item, j := items[i], i
		for ; j > 0 && items[j-1].Key > item.Key; j-- {
			items[j] = items[j-1]
		}
		items[j] = item
	}
}
