package verify

import (
	"errors"
	"hash/maphash"
	"math/bits"
	"runtime"
)

// node is an id's place in a table.
type node int32

const absent node = -1

var errChanged = errors.New("the result changed while it was being verified; try again")

// table numbers ids. It is allocated once, so its size is known beforehand,
// and takes about a third of the memory of a map.
type table struct {
	seed maphash.Seed
	text []byte
	// Id n is text[bounds[n]:bounds[n+1]].
	bounds []int
	slots  []node
}

// size is the number of ids in a table and their total length.
type size struct{ ids, text int64 }

// bytes covers the table (a bound and two slots an id) and both checks.
func (s size) bytes() int64 { return s.text + s.ids*(8+2*4+1+2*4) }

func (s size) plus(other size) size { return size{s.ids + other.ids, s.text + other.text} }

func newTable(s size) *table {
	t := &table{maphash.MakeSeed(), make([]byte, 0, s.text), make([]int, 1, s.ids+1), make([]node, 2*s.ids+1)}
	for i := range t.slots {
		t.slots[i] = absent
	}
	return t
}

func (t *table) len() int { return len(t.bounds) - 1 }

func (t *table) id(n node) []byte { return t.text[t.bounds[n]:t.bounds[n+1]] }

func (t *table) find(id []byte) node { return *t.slot(id) }

// findAll is find for at most endsAtOnce ids. It first loads what each will most likely need.
func (t *table) findAll(ends []end) {
	var homes [endsAtOnce]uint64
	var starts [endsAtOnce]int
	for i, end := range ends {
		homes[i] = t.home(end.id)
	}
	for i := range ends {
		ends[i].node = t.slots[homes[i]]
	}
	for i, end := range ends {
		starts[i] = t.bounds[max(end.node, 0)]
	}
	var sum byte
	for _, start := range starts[:len(ends)] {
		if start < len(t.text) {
			sum += t.text[start]
		}
	}
	runtime.KeepAlive(sum)
	for i, end := range ends {
		ends[i].node = *t.slotFrom(homes[i], end.id)
	}
}

func (t *table) add(id []byte) error {
	slot := t.slot(id)
	switch {
	case *slot != absent:
		return wrongf("%q is listed more than once", id)
	case len(t.bounds) == cap(t.bounds):
		return errChanged
	}
	*slot = node(t.len())
	t.text = append(t.text, id...)
	t.bounds = append(t.bounds, len(t.text))
	return nil
}

func (t *table) home(id []byte) uint64 {
	i, _ := bits.Mul64(maphash.Bytes(t.seed, id), uint64(len(t.slots)))
	return i
}

func (t *table) slot(id []byte) *node { return t.slotFrom(t.home(id), id) }

func (t *table) slotFrom(i uint64, id []byte) *node {
	for t.slots[i] != absent && string(t.id(t.slots[i])) != string(id) {
		i++
		if i == uint64(len(t.slots)) {
			i = 0
		}
	}
	return &t.slots[i]
}
