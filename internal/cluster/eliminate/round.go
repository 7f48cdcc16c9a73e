package eliminate

import (
	"bytes"
	"strconv"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/streaming"
)

var round = &step.Step{
	Name:   "linkage-eliminate",
	About:  "one more round: take the leaves out of that state",
	Map:    sendState,
	Reduce: func(t *step.Task) error { return eliminateLeaves(t, false) },
}

// sendState sends each record to its node, and tells the lower end of each edge that it is no leaf.
func sendState(t *step.Task) error {
	var lastParent []byte
	for t.In.Next() {
		key, tag, rest := t.In.Record().Cut2()
		switch {
		case len(tag) == 0 || len(rest) == 0:
			return step.ErrForeign
		case bytes.Equal(tag, edgeTag):
			t.Out.Write(t.In.Record())
			_, low := rest.Cut()
			if !bytes.Equal(low, lastParent) {
				lastParent = append(lastParent[:0], low...)
				t.Out.Write(low, parentTag)
			}
		case bytes.Equal(tag, finishedTag):
			if !t.SetAside {
				t.Out.Write(t.In.Record())
			}
		default:
			t.Out.Write(key, memberTag, rest)
		}
	}
	return nil
}

// eliminator is a round's reducer.
type eliminator struct {
	*step.Task
	merger    *merger
	proxies   *proxies
	job, hash []byte

	// The node at hand. Its closest edge to a lower node leads to parent, at
	// parentLevel, which is empty if it has no such edge.
	key, parent, parentLevel []byte
	isLeaf                   bool

	nodes, nodeBytes, edges, finished int64
}

// eliminateLeaves is a round's reduce function. The first round makes each node its own member.
func eliminateLeaves(t *step.Task, firstRound bool) error {
	e := &eliminator{Task: t, job: strconv.AppendInt(nil, int64(t.Job), 10)}
	e.proxies = newProxies(t, e.writeProxy)
	e.merger = newMerger(t, e.writeFinished)
	defer e.merger.close()
	var inputNodes int64
	for nodes := streaming.NewGroups(t.In); nodes.Next(); {
		e.key, e.parentLevel, e.isLeaf = nodes.Key(), e.parentLevel[:0], true
		for nodes.NextDistinct() {
			if err := e.take(nodes.Value()); err != nil {
				return err
			}
		}
		if firstRound {
			if !node.IsHashed(e.key) {
				return step.ErrForeign
			}
			e.takeMember(lowestLevel, node.KeyOf(e.key))
			inputNodes++
		}
		if err := e.endNode(); err != nil {
			return err
		}
	}
	if firstRound {
		t.Counters.Add(step.InputNodes, inputNodes)
	}
	t.Counters.Add(liveNodes, e.nodes)
	t.Counters.Add(liveNodeBytes, e.nodeBytes)
	t.Counters.Add(liveEdges, e.edges)
	t.Counters.Add(plan.FinishedNodes, e.finished)
	return nil
}

func (e *eliminator) take(value streaming.Record) error {
	tag, level, rest := value.Cut2()
	switch {
	case bytes.Equal(tag, edgeTag):
		e.takeEdge(level, rest)
	case bytes.Equal(tag, finishedTag):
		e.Out.Write(e.key, value)
		e.finished++
	case bytes.Equal(tag, parentTag):
		e.isLeaf = false
	case bytes.Equal(tag, memberTag):
		e.takeMember(level, rest)
	case !bytes.Equal(tag, loneTag):
		return step.ErrForeign
	}
	return nil
}

func (e *eliminator) hasParent() bool { return len(e.parentLevel) > 0 }

// takeEdge keeps the node's first edge, which is its closest, and moves the others to the parent.
func (e *eliminator) takeEdge(level, other []byte) {
	if !e.hasParent() {
		e.parent = append(e.parent[:0], other...)
		e.parentLevel = append(e.parentLevel, level...)
		return
	}
	// A second edge to the parent itself merges nothing, and is dropped.
	switch bytes.Compare(e.parent, other) {
	case 1:
		e.writeEdge(e.parent, level, other)
	case -1:
		e.writeEdge(other, level, e.parent)
	}
}

// takeMember takes an empty member for a stop.
func (e *eliminator) takeMember(level []byte, member streaming.Record) {
	switch {
	case !e.isLeaf:
		e.writeMember(e.key, level, member)
	case e.hasParent() && bytes.Compare(level, e.parentLevel) >= 0:
		// By this level the leaf is in its parent's cluster, so the member moves as an edge would.
		e.moveToParent(level, member)
	default:
		e.merger.take(level, member)
	}
}

func (e *eliminator) endNode() error {
	switch {
	case !e.isLeaf:
		e.countNode(e.key)
		if e.hasParent() {
			e.writeEdge(e.key, e.parentLevel, e.parent)
		}
		return nil
	case e.hasParent():
		return e.merger.handOver(e.parentLevel, func(member streaming.Record) { e.moveToParent(e.parentLevel, member) })
	default:
		return e.merger.finish()
	}
}

func (e *eliminator) moveToParent(level []byte, member streaming.Record) {
	e.writeMember(e.proxies.destination(e.parent, level, member), level, member)
}

func (e *eliminator) countNode(key []byte) {
	e.nodes++
	e.nodeBytes += int64(len(key))
}

func (e *eliminator) writeProxy(proxy, hub []byte) {
	e.countNode(proxy)
	e.writeEdge(proxy, lowestLevel, hub)
}

func (e *eliminator) writeEdge(high, level, low []byte) {
	e.Out.Write(high, edgeTag, level, low)
	e.edges++
}

func (e *eliminator) writeMember(key, level, member []byte) {
	if len(member) == 0 {
		e.Out.Write(key, e.job, level)
	} else {
		e.Out.Write(key, e.job, level, member)
	}
}

// writeFinished keys a member by its own hash, which spreads a finished cluster over all reducers.
func (e *eliminator) writeFinished(member streaming.Record) {
	e.hash = node.AppendHash(e.hash[:0], member, e.Seed)
	e.Out.Write(e.hash, finishedTag, member)
	e.finished++
}
