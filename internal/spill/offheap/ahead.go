package offheap

import "unsafe"

const hugePage = 2 << 20

// Page is a part of an array that will soon be written. It may be empty.
type Page []byte

// PageAhead returns the page after the one that a large, growing array has
// entered since it had the length before. It is empty if it entered none.
func PageAhead[T any](array []T, before int) Page {
	size := int(unsafe.Sizeof(*new(T)))
	memory := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(array))), cap(array)*size)
	skew := int(uintptr(unsafe.Pointer(unsafe.SliceData(array))) % hugePage)
	page := (skew + len(array)*size) / hugePage
	next := (page+1)*hugePage - skew
	// In a small array, a page too many would count.
	if page < 8 || page == (skew+before*size)/hugePage || next+hugePage > len(memory) {
		return nil
	}
	return memory[next : next+hugePage]
}
