package extsort

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"
	"sort"

	"hashtomin/internal/spill/radix"
)

const (
	// keyPadding lets a key be loaded from the end of the last line.
	keyPadding = 8
	// A first key is a partition in two bytes, then the start of the line.
	firstKeyBytes = 6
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

func (b *buffer) partition(p int) []entry { return b.entries[b.starts[p]:b.starts[p+1]] }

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

func (b *buffer) sort(partitions int) {
	radix.Sort(b.entries)
	b.starts = b.starts[:0]
	for p := range partitions + 1 {
		b.starts = append(b.starts, sort.Search(len(b.entries), func(i int) bool {
			return int(b.entries[i].Key>>(8*firstKeyBytes)) >= p
		}))
	}
	b.breakTies(b.entries, firstKeyBytes)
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
	if len(tied) == 2 {
		if bytes.Compare(b.line(tied[0]), b.line(tied[1])) > 0 {
			tied[0], tied[1] = tied[1], tied[0]
		}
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
