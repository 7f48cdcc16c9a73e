package extsort

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"io"
	"runtime"
	"slices"
	"sort"

	"hashtomin/internal/spill/radix"
)

const (
	// keyPadding lets a key be loaded from the end of the last line.
	keyPadding = 8
	// A first key is a partition in two bytes, then the start of the line.
	firstKeyBytes = 6
	// fewTies are ordered faster by comparing their lines than by more keys.
	fewTies = 4
)

// buffer holds lines in memory, each with its LF.
type buffer struct {
	text    []byte
	entries []entry
	starts  []int // of each partition in entries, once sorted
}

// entry carries eight bytes of its line, so that sorting seldom visits the text.
// A and B are where the line starts and ends.
type entry = radix.Item

func (b *buffer) add(partition int, line []byte) {
	e := entry{A: uint32(len(b.text)), B: uint32(len(b.text) + len(line))}
	b.text = append(append(b.text, line...), '\n')
	e.Key = uint64(partition)<<(8*firstKeyBytes) | b.keyAt(e, 0)>>(64-8*firstKeyBytes)
	b.entries = append(b.entries, e)
}

func length(e entry) uint32 { return e.B - e.A }

func (b *buffer) line(e entry) []byte { return b.text[e.A:e.B] }

// keyAt returns eight bytes of a line, with zeros past its end.
func (b *buffer) keyAt(e entry, depth uint32) uint64 {
	if depth >= length(e) {
		return 0
	}
	key := binary.BigEndian.Uint64(b.text[e.A+depth : e.A+depth+8])
	if left := length(e) - depth; left < 8 {
		key &^= 1<<(64-8*left) - 1
	}
	return key
}

// sort orders the entries by their first keys. Lines that start alike are put
// in order as they are read, when their text is in the cache anyway.
func (b *buffer) sort(partitions int) {
	radix.Sort(b.entries)
	b.starts = b.starts[:0]
	for p := range partitions + 1 {
		b.starts = append(b.starts, sort.Search(len(b.entries), func(i int) bool {
			return int(b.entries[i].Key>>(8*firstKeyBytes)) >= p
		}))
	}
}

// open returns the lines of one partition of a sorted buffer. It can be read once.
func (b *buffer) open(partition int) io.Reader {
	return &bufferReader{buffer: b, entries: b.entries[b.starts[partition]:b.starts[partition+1]]}
}

// stride is how many lines are fetched from memory together, so that the waits overlap.
const stride = 32

type bufferReader struct {
	*buffer
	entries []entry
	// The first ordered entries have had their ties broken, and the first fetched are in the cache.
	ordered, fetched int
	unread           []byte
}

func (r *bufferReader) Read(p []byte) (n int, err error) {
	n = copy(p, r.unread)
	r.unread = r.unread[n:]
	for n < len(p) && len(r.entries) > 0 {
		if r.fetched == 0 {
			r.fetch()
		}
		e := r.entries[0]
		r.entries, r.ordered, r.fetched = r.entries[1:], r.ordered-1, r.fetched-1
		line := r.text[e.A : e.B+1]
		copied := copy(p[n:], line)
		n, r.unread = n+copied, line[copied:]
	}
	if n == 0 && len(p) > 0 {
		return 0, io.EOF
	}
	return n, nil
}

func (r *bufferReader) fetch() {
	r.fetched = min(stride, len(r.entries))
	var sum byte
	for _, e := range r.entries[:r.fetched] {
		sum += r.text[e.A] + r.text[e.B]
	}
	runtime.KeepAlive(sum)
	for r.ordered < r.fetched {
		ties := radix.Ties(r.entries[r.ordered:])
		if ties > 1 {
			r.sortFrom(r.entries[r.ordered:][:ties], firstKeyBytes)
		}
		r.ordered += ties
	}
}

// breakTies orders each run of equal keys by the bytes from depth on.
func (b *buffer) breakTies(entries []entry, depth uint32) {
	for len(entries) > 0 {
		n := radix.Ties(entries)
		if n > 1 {
			b.sortFrom(entries[:n], depth)
		}
		entries = entries[n:]
	}
}

func (b *buffer) sortFrom(tied []entry, depth uint32) {
	if len(tied) <= fewTies {
		b.insertionSort(tied)
		return
	}
	for ; ; depth += 8 {
		var longest uint32
		var differ uint64
		for i := range tied {
			tied[i].Key = b.keyAt(tied[i], depth)
			differ |= tied[i].Key ^ tied[0].Key
			longest = max(longest, length(tied[i]))
		}
		if differ != 0 {
			radix.Sort(tied)
			b.breakTies(tied, depth+8)
			return
		}
		if longest <= depth+8 { // The lines differ at most in NUL bytes at their ends.
			slices.SortFunc(tied, func(x, y entry) int { return cmp.Compare(length(x), length(y)) })
			return
		}
	}
}

func (b *buffer) insertionSort(entries []entry) {
	for i := 1; i < len(entries); i++ {
		for j := i; j > 0 && bytes.Compare(b.line(entries[j-1]), b.line(entries[j])) > 0; j-- {
			entries[j-1], entries[j] = entries[j], entries[j-1]
		}
	}
}
