package eliminate

import (
	"bytes"
	"strconv"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/streaming"
)

var start = &step.Step{
	Name:       "linkage-start",
	About:      "weighted edges to the state of auto's clustering",
	ReadsEdges: true,
	Weighted:   true,
	Map:        sendForests,
	Reduce:     func(t *step.Task) error { return eliminateLeaves(t, true) },
}

var round = &step.Step{
	Name:   "linkage-eliminate",
	About:  "take the leaves out of that state",
	Map:    sendState,
	Reduce: func(t *step.Task) error { return eliminateLeaves(t, false) },
}

// eliminator is a round's reducer.
type eliminator struct {
	*step.Task
	settler   *settler
	job, hash []byte

	// The node at hand, and its closest edge to a lower node, if it has one.
	key, level, neighbour []byte
	pinned                bool

	nodes, nodeBytes, edges, finished int64
}

// eliminateLeaves is a round's reduce function. In the first, a node is its own rider.
func eliminateLeaves(t *step.Task, firstRound bool) error {
	e := &eliminator{Task: t, job: strconv.AppendInt(nil, int64(t.Job), 10)}
	e.settler = newSettler(t, e.writeFinished)
	defer e.settler.close()
	for nodes := streaming.NewGroups(t.In); nodes.Next(); {
		e.key, e.level, e.pinned = nodes.Key(), e.level[:0], false
		for nodes.NextDistinct() {
			if !e.take(nodes.Value()) {
				return step.ErrForeign
			}
		}
		if firstRound {
			if !node.IsHashed(e.key) {
				return step.ErrForeign
			}
			e.takeRider(ownLevel, node.KeyOf(e.key))
		}
		if err := e.leave(); err != nil {
			return err
		}
	}
	t.Counters.Add(liveNodes, e.nodes)
	t.Counters.Add(liveNodeBytes, e.nodeBytes)
	t.Counters.Add(liveEdges, e.edges)
	t.Counters.Add(plan.FinishedNodes, e.finished)
	return nil
}

func (e *eliminator) take(value streaming.Record) (known bool) {
	kind, level, rest := value.Cut2()
	if len(kind) != 1 {
		return false
	}
	switch kind[0] {
	case edgeKind:
		e.takeEdge(level, rest)
	case finishedKind:
		e.Out.Write(e.key, value)
		e.finished++
	case pinKind:
		e.pinned = true
	case riderKind:
		e.takeRider(level, rest)
	default:
		return kind[0] == loneKind
	}
	return true
}

func (e *eliminator) takeEdge(level, other []byte) {
	if len(e.level) == 0 {
		e.level, e.neighbour = append(e.level, level...), append(e.neighbour[:0], other...)
		return
	}
	switch bytes.Compare(e.neighbour, other) {
	case 1:
		e.writeEdge(e.neighbour, level, other)
	case -1:
		e.writeEdge(other, level, e.neighbour)
	}
}

func (e *eliminator) takeRider(level []byte, rider streaming.Record) {
	switch {
	case e.pinned:
		e.writeRider(e.key, level, rider)
	case len(e.level) > 0 && bytes.Compare(level, e.level) >= 0:
		e.writeRider(e.neighbour, level, rider)
	default:
		e.settler.take(level, rider)
	}
}

func (e *eliminator) leave() error {
	if !e.pinned {
		return e.settler.leave(e.level, func(rider streaming.Record) { e.writeRider(e.neighbour, e.level, rider) })
	}
	e.nodes, e.nodeBytes = e.nodes+1, e.nodeBytes+int64(len(e.key))
	if len(e.level) > 0 {
		e.writeEdge(e.key, e.level, e.neighbour)
	}
	return nil
}

func (e *eliminator) writeEdge(high, level, low []byte) {
	e.Out.Write(high, field(edgeKind), level, low)
	e.edges++
}

func (e *eliminator) writeRider(key, level, rider []byte) {
	if len(rider) == 0 {
		e.Out.Write(key, e.job, level)
	} else {
		e.Out.Write(key, e.job, level, rider)
	}
}

func (e *eliminator) writeFinished(rider streaming.Record) {
	e.hash = node.AppendHash(e.hash[:0], rider, e.Seed)
	e.Out.Write(e.hash, field(finishedKind), rider)
	e.finished++
}
