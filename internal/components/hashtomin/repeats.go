package hashtomin

import (
	"bytes"
	"math/bits"

	"github.com/zeebo/xxh3"
)

const (
	// filterBytes is small enough for the processor's cache.
	filterBytes = 1 << 20
	// A slot takes 4 of these bytes, and the rest is for text.
	bytesPerSlot = 32
)

// RepeatFilter remembers some of the pairs of nodes that it was given last. It
// compares whole keys, so it may miss a repeat but never invents one.
type RepeatFilter struct {
	text  []byte   // lines of two keys
	slots []uint32 // where a line starts, by its hash
}

// NewRepeatFilter returns a filter that takes no more than so many bytes.
func NewRepeatFilter(budget int64) *RepeatFilter {
	affordable := uint64(max(1, min(budget, filterBytes)/bytesPerSlot))
	slots := 1 << (bits.Len64(affordable) - 1) // a power of two
	return &RepeatFilter{slots: make([]uint32, slots), text: make([]byte, 0, slots*(bytesPerSlot-4))}
}

// Add remembers a pair, and reports whether it was new to the filter.
func (f *RepeatFilter) Add(v, u []byte) bool {
	size := len(v) + len(u) + len("\t\n")
	if size > cap(f.text) {
		return true
	}
	if len(f.text)+size > cap(f.text) {
		f.text = f.text[:0]
		clear(f.slots)
	}
	start := len(f.text)
	f.text = append(append(append(append(f.text, v...), '\t'), u...), '\n')
	line := f.text[start:]
	slot := &f.slots[xxh3.Hash(line)&uint64(len(f.slots)-1)]
	if bytes.HasPrefix(f.text[*slot:start], line) {
		f.text = f.text[:start]
		return false
	}
	*slot = uint32(start)
	return true
}
