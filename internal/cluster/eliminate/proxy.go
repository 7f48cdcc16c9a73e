package eliminate

import (
	"bytes"
	"cmp"

	"github.com/zeebo/xxh3"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/streaming"
)

// proxyMark starts a proxy's key. It sorts above every hash, so a proxy is always a leaf.
const proxyMark = '~'

// proxies keep the members of a hub from all going to one reducer. Once this
// reducer has moved Task.ProxyAfter members to a node, it moves the rest to a
// proxy: a new node, whose key leads back to this reducer. A proxy is joined to
// its hub at the lowest level and is no member of anything, so it changes no cluster.
type proxies struct {
	*step.Task
	// created is told of each new proxy.
	created func(proxy, hub []byte)
	// A node's hash chooses its candidate, so memory does not grow with the nodes.
	candidates []candidate

	lastLevel, lastDestination []byte
}

// candidate is a node that may be a hub. It gains a vote for each member that
// moves to it, loses one for each that moves to a rival, and at 0 gives way.
type candidate struct {
	key, proxy []byte
	votes      int64
}

func newProxies(t *step.Task, created func(proxy, hub []byte)) *proxies {
	const budgetForEach = 64 << 10 // four times the longest key and its proxy
	return &proxies{Task: t, created: created, candidates: make([]candidate, min(max(t.Budget/budgetForEach, 16), 4096))}
}

// destination returns the node that takes a member which joins parent at some level.
func (p *proxies) destination(parent, level []byte, member streaming.Record) []byte {
	if p.Reducers == 1 || len(member) == 0 {
		return parent
	}
	hub := p.vote(parent)
	// A size rule judges the members of one level together, so they must stay together.
	if p.Rule.HasSize() && bytes.Equal(level, p.lastLevel) {
		return p.lastDestination
	}
	destination := parent
	if hub != nil {
		destination = p.proxyOf(hub, member)
	}
	p.lastLevel = append(p.lastLevel[:0], level...)
	p.lastDestination = append(p.lastDestination[:0], destination...)
	return destination
}

// vote counts a member, and returns the node's candidate if that is a hub.
func (p *proxies) vote(key []byte) *candidate {
	c := &p.candidates[xxh3.Hash(key)%uint64(len(p.candidates))]
	if c.votes == 0 {
		c.key, c.proxy = append(c.key[:0], key...), c.proxy[:0]
	}
	if !bytes.Equal(c.key, key) {
		c.votes--
		return nil
	}
	c.votes++
	if c.votes <= cmp.Or(p.ProxyAfter, leastProxyAfter) {
		return nil
	}
	return c
}

// proxyOf names a new proxy after its first member, which no other proxy can have.
func (p *proxies) proxyOf(hub *candidate, member streaming.Record) []byte {
	if len(hub.proxy) > 0 {
		return hub.proxy
	}
	name, _ := member.Cut()
	for seed := uint64(0); ; seed++ {
		hub.proxy = node.AppendHashed(append(hub.proxy[:0], proxyMark), name, seed)
		if streaming.Partition(hub.proxy, p.Reducers) == p.Partition {
			p.created(hub.proxy, hub.key)
			return hub.proxy
		}
	}
}
