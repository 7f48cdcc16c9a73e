package paper

import (
	"bytes"
	"math/bits"

	"github.com/zeebo/xxh3"
)

const (
	// recentBytes keeps the cache close to the core.
	recentBytes = 1 << 20
	// A slot takes 4 of these bytes, and the rest is for text.
	bytesPerSlot = 32
)

// recent remembers some of the pairs of nodes that it was shown last. It
// compares whole keys, so it may miss a repeat but never invents one.
type recent struct {
	budget int64
	text   []byte   // lines of two keys
	slots  []uint32 // where a line starts, by its hash
}

// repeats reports whether the pair is remembered, and remembers it.
func (r *recent) repeats(v, u []byte) bool {
	if r.slots == nil {
		r.slots = make([]uint32, 1<<(bits.Len64(uint64(min(r.budget, recentBytes)/bytesPerSlot)|1)-1))
		r.text = make([]byte, 0, len(r.slots)*(bytesPerSlot-4))
	}
	if size := len(v) + len(u) + len("\t\n"); size > cap(r.text) {
		return false
	} else if len(r.text)+size > cap(r.text) {
		r.text = r.text[:0]
		clear(r.slots)
	}
	start := len(r.text)
	r.text = append(append(append(append(r.text, v...), '\t'), u...), '\n')
	line := r.text[start:]
	slot := &r.slots[xxh3.Hash(line)&uint64(len(r.slots)-1)]
	if bytes.HasPrefix(r.text[*slot:start], line) {
		r.text = r.text[:start]
		return true
	}
	*slot = uint32(start)
	return false
}
