package relabel

import (
	"bytes"

	"github.com/zeebo/xxh3"

	"hashtomin/streaming"
)

// combiner merges records that have the same start before they are written. It
// keeps a few starts at a time, each in the slot that its hash names. That
// catches the large clusters, whose records would swamp one reducer.
//
// One combiner either sums counts or keeps the least ending. Flush must follow.
type combiner struct {
	out   *streaming.Writer
	slots [256]combined
	start []byte
}

type combined struct {
	start, least []byte
	count        int64
}

// count adds one to the last field of the record that starts with these.
func (c *combiner) count(start ...[]byte) { c.slotFor(start).count++ }

// keepLeast offers an ending for the record that starts with these fields.
func (c *combiner) keepLeast(ending []byte, start ...[]byte) {
	slot := c.slotFor(start)
	if len(slot.least) == 0 || bytes.Compare(ending, slot.least) < 0 {
		slot.least = append(slot.least[:0], ending...)
	}
}

func (c *combiner) slotFor(fields [][]byte) *combined {
	c.start = append(c.start[:0], fields[0]...)
	for _, field := range fields[1:] {
		c.start = append(append(c.start, '\t'), field...)
	}
	slot := &c.slots[uint8(xxh3.Hash(c.start))]
	if !bytes.Equal(slot.start, c.start) {
		c.evict(slot)
		slot.start = append(slot.start, c.start...)
	}
	return slot
}

func (c *combiner) evict(slot *combined) {
	if slot.count > 0 {
		slot.least = appendCount(slot.least, slot.count)
	}
	if len(slot.least) > 0 {
		c.out.Write(slot.start, slot.least)
	}
	*slot = combined{start: slot.start[:0], least: slot.least[:0]}
}

func (c *combiner) flush() {
	for i := range c.slots {
		c.evict(&c.slots[i])
	}
}
