package contract

import (
	"math"

	"github.com/zeebo/xxh3"

	"hashtomin/internal/graph/forest"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/spill/offheap"
	"hashtomin/streaming"
)

// proxyMark starts a proxy's name, and no hashed key.
const proxyMark = '~'

// proxies keep a giant component spread over all reducers. Without them, its
// members would gather on one label, and so on one reducer.
//
// Once a reducer has moved some members to a label, it moves the rest to a
// proxy: a new node with an edge to the label, whose name leads back to this reducer.
type proxies struct {
	task  *step.Task
	after int64
	// loads has a slot for each hash of a label.
	loads []load

	// labels is where a proxy is joined to its label.
	labels *forest.Forest
	// ofLabel gives each node of labels its proxy, or 0: a proxy is never the first node.
	ofLabel []uint32
	name    []byte
}

const proxyBytes = 4

// load counts the members of one label. Other labels with the same slot count
// it down, and take the slot at 0. So a label with a large share of all members
// keeps its slot, in a table that is small enough for the processor's cache.
type load struct{ hash, members uint32 }

// loadsPerReducer leaves no label uncounted that would fill much of a reducer.
const loadsPerReducer, leastLoads = 8, 1 << 15

func newProxies(t *step.Task, labels *forest.Forest, after int64) proxies {
	return proxies{
		task: t, after: after, loads: make([]load, max(leastLoads, loadsPerReducer*t.Reducers)),
		labels: labels, ofLabel: offheap.Make[uint32](labels.Capacity()),
	}
}

// destination returns the node that a member moves to: its label, or that label's proxy.
func (p *proxies) destination(label, member []byte) []byte {
	if p.count(label) <= p.after {
		return label
	}
	index := p.labels.Add(label)
	if p.ofLabel[index] == 0 {
		p.ofLabel[index] = p.labels.Add(p.newName(member))
		p.labels.Sets.Union(index, p.ofLabel[index])
	}
	return p.labels.Text(p.ofLabel[index])
}

// count adds one member to a label, and returns about how many it has: fewer
// rather than more. A wrong count changes only the balance, never the result.
func (p *proxies) count(label []byte) int64 {
	hash := xxh3.Hash(label)
	slot := &p.loads[uint64(uint32(hash))*uint64(len(p.loads))>>32]
	if slot.hash != uint32(hash>>32) {
		if slot.members > 1 {
			slot.members--
			return 1
		}
		*slot = load{hash: uint32(hash >> 32)}
	}
	slot.members = min(slot.members, math.MaxUint32-1) + 1
	return int64(slot.members)
}

// newName is made from a member, which no other proxy can have.
func (p *proxies) newName(member []byte) []byte {
	for try := uint64(0); ; try++ {
		p.name = node.AppendHashed(append(p.name[:0], proxyMark), member, try)
		if streaming.Partition(p.name, p.task.Reducers) == p.task.Partition {
			return p.name
		}
	}
}

// clear must come before the labels are forgotten.
func (p *proxies) clear() { clear(p.ofLabel[:p.labels.Len()]) }

func (p *proxies) free() { offheap.Free(&p.ofLabel) }
