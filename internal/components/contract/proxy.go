package contract

import (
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
	task   *step.Task
	labels *forest.Forest
	after  int64
	loads  []load // for each node of labels
	name   []byte
}

type load struct {
	members uint32
	proxy   uint32 // 0 if there is none; a proxy is never the first node
}

const loadBytes = 8

func newProxies(t *step.Task, labels *forest.Forest, after int64) proxies {
	return proxies{task: t, labels: labels, after: after, loads: offheap.Make[load](labels.Capacity())}
}

// destination returns the node that a member moves to: its label, or that label's proxy.
func (p *proxies) destination(index uint32, label, member []byte) []byte {
	load := &p.loads[index]
	if int64(load.members) < p.after {
		load.members++
		return label
	}
	if load.proxy == 0 {
		load.proxy = p.labels.Add(p.newName(member))
		p.labels.Sets.Union(index, load.proxy)
	}
	return p.labels.Text(load.proxy)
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
func (p *proxies) clear() { clear(p.loads[:p.labels.Len()]) }

func (p *proxies) free() { offheap.Free(&p.loads) }
