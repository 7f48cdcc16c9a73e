package shuffle

import (
	"io"

	"hashtomin/internal/spill/offheap"
)

const (
	// largestBlock is past the size at which Hadoop's cost for a line matters,
	// and still small in its sort buffer.
	largestBlock = 256 << 10
	// leastBudget keeps blocks of a useful size under a tiny --memory.
	leastBudget = 1 << 20
	// writeSize gathers small blocks, which many reducers make, into fewer writes.
	writeSize = 64 << 10
)

// Packer takes a mapper's records and writes them as blocks.
type Packer struct {
	out    io.Writer
	dealer Dealer
	// Each reducer has blockSize bytes of waiting, of which filled are in use.
	waiting   []byte
	filled    []int
	blockSize int

	key, blocks []byte
	err         error
}

// NewPacker shares a budget of bytes among the reducers: the more of them, the
// smaller their blocks. Close must follow.
func NewPacker(out io.Writer, reducers int, budget int64) *Packer {
	blockSize := int(min(max(budget, leastBudget)/int64(reducers), largestBlock))
	return &Packer{
		out: out, dealer: Dealer{Reducers: reducers},
		waiting: offheap.Make[byte](reducers * blockSize), filled: make([]int, reducers), blockSize: blockSize,
	}
}

// Write takes records, which may be cut anywhere between two calls.
func (p *Packer) Write(text []byte) (int, error) {
	p.dealer.Deal(text, p.add)
	return len(text), p.err
}

func (p *Packer) add(partition int, line []byte) {
	if p.filled[partition]+len(line) > p.blockSize {
		p.flush(partition)
	}
	if len(line) > p.blockSize {
		p.pack(partition, line)
		return
	}
	p.filled[partition] += copy(p.waiting[partition*p.blockSize+p.filled[partition]:], line)
}

func (p *Packer) flush(partition int) {
	if p.filled[partition] > 0 {
		p.pack(partition, p.waiting[partition*p.blockSize:][:p.filled[partition]])
		p.filled[partition] = 0
	}
}

func (p *Packer) pack(partition int, records []byte) {
	p.key = AppendKeyFor(p.key[:0], keyMark, partition, len(p.filled))
	p.blocks = appendBlock(p.blocks, p.key, records)
	if len(p.blocks) >= writeSize {
		p.send()
	}
}

func (p *Packer) send() {
	if p.err == nil && len(p.blocks) > 0 {
		_, p.err = p.out.Write(p.blocks)
	}
	p.blocks = p.blocks[:0]
}

// Close writes the blocks that are not full, and returns the first error of any write.
func (p *Packer) Close() error {
	for partition := range p.filled {
		p.flush(partition)
	}
	p.send()
	offheap.Free(&p.waiting)
	return p.err
}
