package verify

import (
	"errors"
	"fmt"
	"hash/crc32"
	"math"
)

// ErrTooBig says that the ids of one component exceed the budget.
var ErrTooBig = errors.New("verify needs the ids of the largest component in memory")

// division says which column puts a row of the result in a share.
type division int

const (
	undivided division = iota
	byID
	byLabel
)

const buckets = 1 << 15

func bucketOf(key []byte) int { return int(crc32.ChecksumIEEE(key) % buckets) }

// share is the rows that one pass checks: those of a range of hash buckets.
type share struct {
	by         division
	first, end int
	size       size
}

func (s share) holds(id, label []byte) bool {
	if s.by == undivided {
		return true
	}
	key := id
	if s.by == byLabel {
		key = label
	}
	bucket := bucketOf(key)
	return s.first <= bucket && bucket < s.end
}

// planner measures a result, so that every share is known to fit.
type planner struct {
	total         size
	byID, byLabel []size
	// extra is the memory of further checks, for each id.
	extra int64
}

func newPlanner() *planner {
	return &planner{byID: make([]size, buckets), byLabel: make([]size, buckets)}
}

func (p *planner) add(id, label []byte) {
	for _, sum := range [...]*size{&p.total, &p.byID[bucketOf(id)], &p.byLabel[bucketOf(label)]} {
		*sum = sum.plus(size{1, int64(len(id))})
	}
}

func (p *planner) bytes(s size) int64 { return s.bytes() + s.ids*p.extra }

// divide covers the result twice if it must divide it at all: a missing or
// repeated node shows among the rows of its id, the rest among those of a label.
func (p *planner) divide(budget int64) ([]share, error) {
	fits := func(s size) bool { return p.bytes(s) <= budget && s.ids <= math.MaxInt32 }
	if fits(p.total) {
		return []share{{by: undivided, size: p.total}}, nil
	}
	shares := append(pack(byID, p.byID, fits), pack(byLabel, p.byLabel, fits)...)
	var largest size
	for _, share := range shares {
		if p.bytes(share.size) > p.bytes(largest) {
			largest = share.size
		}
	}
	if !fits(largest) {
		return nil, fmt.Errorf("%w: about %d ids in %d MiB; raise --memory to twice that",
			ErrTooBig, largest.ids, p.bytes(largest)>>20+1)
	}
	return shares, nil
}

func pack(by division, sizes []size, fits func(size) bool) []share {
	shares := []share{{by: by}}
	for bucket, size := range sizes {
		if !fits(shares[len(shares)-1].size.plus(size)) {
			shares = append(shares, share{by: by, first: bucket})
		}
		last := &shares[len(shares)-1]
		last.end, last.size = bucket+1, last.size.plus(size)
	}
	return shares
}
