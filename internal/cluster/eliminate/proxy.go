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
	// A node's hash chooses its group of candidates, so memory does not grow with the nodes.
	groups [][groupSize]candidate

	lastLevel, lastDestination []byte
}

// groupSize lets so many hubs have hashes that choose the same group.
const groupSize = 4

// candidate is a node that may be a hub. Its votes are the count of Misra and
// Gries: it gains one for each member that moves to it, and loses one for each
// whose node finds no place in the group. At 0 it gives way.
type candidate struct {
	hash  uint64
	votes int64
	// hub and proxy are keys, set once the node has had a proxy.
	hub, proxy []byte
}

func newProxies(t *step.Task, created func(proxy, hub []byte)) *proxies {
	const budgetForEach = groupSize * 64 << 10 // twice the longest keys of its hubs and proxies
	return &proxies{Task: t, created: created, groups: make([][groupSize]candidate, min(max(t.Budget/budgetForEach, 8), 2048))}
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
		destination = p.proxyOf(hub, parent, member)
	}
	p.lastLevel = append(p.lastLevel[:0], level...)
	p.lastDestination = append(p.lastDestination[:0], destination...)
	return destination
}

// vote counts a member, and returns the node's candidate if that is a hub.
func (p *proxies) vote(key []byte) *candidate {
	hash := xxh3.Hash(key)
	group := &p.groups[hash%uint64(len(p.groups))]
	weakest := &group[0]
	for i := range group {
		c := &group[i]
		if c.hash == hash {
			c.votes++
			if c.votes <= cmp.Or(p.ProxyAfter, leastProxyAfter) {
				return nil
			}
			return c
		}
		if c.votes < weakest.votes {
			weakest = c
		}
	}
	if weakest.votes == 0 {
		weakest.hash, weakest.votes = hash, 1
		return nil
	}
	for i := range group {
		group[i].votes--
	}
	return nil
}

// proxyOf names a new proxy after its first member, which no other proxy can have.
func (p *proxies) proxyOf(c *candidate, hub []byte, member streaming.Record) []byte {
	if bytes.Equal(c.hub, hub) {
		return c.proxy
	}
	c.hub = append(c.hub[:0], hub...)
	name, _ := member.Cut()
	for seed := uint64(0); ; seed++ {
		c.proxy = node.AppendHashed(append(c.proxy[:0], proxyMark), name, seed)
		if streaming.Partition(c.proxy, p.Reducers) == p.Partition {
			p.created(c.proxy, hub)
			return c.proxy
		}
	}
}
