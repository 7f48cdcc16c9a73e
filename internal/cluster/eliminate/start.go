package eliminate

import (
	"bytes"

	"hashtomin/internal/graph/forest"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/spill/offheap"
)

// start is the first round. Its mappers send
//
//	node  e  level  node    an edge, to its higher end
//	node  p                 a node that is the lower end of some edge
//	node  n                 a node without an edge
var start = &step.Step{
	Name:       "linkage-start",
	About:      "weighted edges to the state of auto's clustering: the first round",
	ReadsEdges: true,
	Weighted:   true,
	Map:        sendForests,
	Reduce:     func(t *step.Task) error { return eliminateLeaves(t, true) },
}

// sendForests reads as many edges as fit in memory at a time, and sends a
// forest that has the same merges.
func sendForests(t *step.Task) error {
	if onlyThresholds(t.Rule) {
		return sendHierarchies(t)
	}
	return sendSpanningForests(t, newLevels(t.Rule))
}

func sendSpanningForests(t *step.Task, levels *levels) error {
	g := newSpanningForest(t, levels, roleBytes)
	defer g.Free()
	send := func() error {
		g.dropCycles()
		s := newForestSender(t, g.Table, levels)
		for _, e := range g.edges {
			s.sendEdge(e.A, e.B, e.Key)
		}
		s.end()
		g.Clear()
		return nil
	}
	if err := g.read(t.EachBatch, send); err != nil {
		return err
	}
	return send()
}

func sendHierarchies(t *step.Task) error {
	h := forest.NewHierarchy(t.Budget, roleBytes, 0)
	defer h.Free()
	h.Order = &byHash{Table: h.Table, seed: t.Seed}
	send := func() error {
		h.Flatten()
		s := newForestSender(t, h.Table, newLevels(t.Rule))
		h.EachLink(func(child, parent uint32, level uint8) { s.sendEdge(child, parent, uint64(level)) })
		s.end()
		h.Clear()
		return nil
	}
	if err := readHierarchy(t, t.EachBatch, h, send); err != nil {
		return err
	}
	return send()
}

// role is the most that a node has been in the edges sent so far.
type role uint8

const (
	noEnd role = iota
	higherEnd
	lowerEnd
)

const roleBytes = 1

// forestSender writes the edges of one forest, and then what they leave unsaid about its nodes.
type forestSender struct {
	*step.Task
	ids    *forest.Table
	levels *levels
	roles  []role

	id, high, low, level []byte
}

// newForestSender must be followed by end.
func newForestSender(t *step.Task, ids *forest.Table, levels *levels) *forestSender {
	return &forestSender{Task: t, ids: ids, levels: levels, roles: offheap.Make[role](ids.Len())}
}

func (s *forestSender) sendEdge(a, b uint32, level uint64) {
	s.high, s.low = s.appendHashed(s.high[:0], a), s.appendHashed(s.low[:0], b)
	if bytes.Compare(s.high, s.low) < 0 {
		s.high, s.low = s.low, s.high
		a, b = b, a
	}
	s.level = s.levels.appendLevel(s.level[:0], level, node.KeyOf(s.high), node.KeyOf(s.low))
	s.Out.Write(s.high, edgeTag, s.level, s.low)
	s.roles[a] = max(s.roles[a], higherEnd)
	s.roles[b] = lowerEnd
}

func (s *forestSender) end() {
	for n, role := range s.roles {
		switch role {
		case noEnd:
			s.sendNode(uint32(n), loneTag)
		case lowerEnd:
			s.sendNode(uint32(n), parentTag)
		}
	}
	offheap.Free(&s.roles)
}

func (s *forestSender) sendNode(n uint32, tag []byte) {
	s.low = s.appendHashed(s.low[:0], n)
	s.Out.Write(s.low, tag)
}

func (s *forestSender) appendHashed(dst []byte, n uint32) []byte {
	s.id = s.ids.Append(s.id[:0], n)
	return node.AppendHashed(dst, s.id, s.Seed)
}
