package eliminate

import (
	"bytes"
	"fmt"
	"strconv"

	"hashtomin/internal/graph/forest"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/result"
	"hashtomin/internal/spill/extsort"
	"hashtomin/internal/spill/offheap"
	"hashtomin/streaming"
)

// finish has the shuffle sort what is left by level:
//
//	level  e  node  node            an edge
//	level  r  node  smallest  size  some riders
//	level  r  node                  a wall
//
// and writes, for each node, its cells and the first wall that its riders meet:
//
//	node  c  threshold  cell
//	node  r  level
var finish = &step.Step{
	Name:   "linkage-finish",
	About:  "do the remaining merges in one reducer",
	Map:    sendEvents,
	Reduce: mergeEvents,
}

func sendEvents(t *step.Task) error {
	edges := extsort.New(t.Budget/4, t.Scratch, 1)
	defer edges.Close()
	var unit result.Cell
	var line, event []byte
	endUnit := func() {
		if unit.Size > 0 {
			t.Out.Write(appendCell(event, unit))
		}
		unit.Size = 0
	}
	for t.In.Next() {
		key, kind, rest := t.In.Record().Cut2()
		level, other, _ := rest.Cut2()
		switch {
		case len(kind) == 0 || len(level) == 0:
			return step.ErrForeign
		case kind[0] == finishedKind:
		case kind[0] == edgeKind:
			line = appendFields(line[:0], level, kind, key, other)
			edges.Add(0, line)
		case len(other) == 0:
			t.Out.Write(level, field(riderKind), key)
		default:
			if line = appendFields(line[:0], level, field(riderKind), key); !bytes.Equal(line, event) {
				endUnit()
				line, event = event, line
			}
			unit.Add(other, 1)
		}
	}
	endUnit()
	return sendWithoutCycles(t, edges)
}

func appendFields(dst []byte, fields ...[]byte) []byte {
	for _, field := range fields {
		dst = append(append(dst, field...), '\t')
	}
	return dst[:len(dst)-1]
}

// sendWithoutCycles spares the one reducer all but a forest from each mapper.
func sendWithoutCycles(t *step.Task, edges *extsort.Sorter) error {
	if err := edges.Finish(); err != nil {
		return err
	}
	nodes := forest.New(t.Budget/4*3, 0)
	defer nodes.Free()
	sorted := streaming.NewReader(extsort.Merge(0, edges))
	for sorted.Next() {
		_, _, ends := sorted.Record().Cut2()
		a, b := ends.Cut()
		if nodes.Sets.Union(nodes.Add(a), nodes.Add(b)) {
			t.Out.Write(sorted.Record())
		}
		if nodes.Full() {
			nodes.Clear()
		}
	}
	return sorted.Err()
}

// cluster is what the finishing task keeps for each node. Walled is about the
// node itself; the rest counts at the root of its set.
type cluster struct {
	size            int64
	start           int64 // of the smallest rider in finisher.labels
	length          int32
	refused, walled bool
}

const clusterBytes = 24

type finisher struct {
	*step.Task
	*ladder
	nodes    *forest.Forest
	clusters []cluster
	labels   []byte
	passed   int

	// The unit at hand, which mappers may have sent in pieces.
	unit     result.Cell
	unitNode uint32
}

func mergeEvents(t *step.Task) error {
	f := &finisher{Task: t, ladder: newLadder(t.Rule), nodes: forest.New(t.Budget, clusterBytes)}
	defer f.nodes.Free()
	f.nodes.Reserve(t.Nodes)
	f.clusters = offheap.Make[cluster](f.nodes.Capacity())
	defer offheap.Free(&f.clusters)
	labels := offheap.Make[byte](int(t.Budget))
	defer offheap.Free(&labels)
	f.labels = labels[:0]

	for levels := streaming.NewGroups(t.In); levels.Next(); {
		f.pass(f.below(levels.Key()))
		for levels.NextValue() {
			f.take(levels.Key(), levels.Value())
			if f.nodes.Overfull() {
				return step.TooBig("the graph that is left", "run linkage-eliminate again first")
			}
		}
		f.mergeUnit(levels.Key())
	}
	f.pass(len(f.levels))
	return nil
}

func (f *finisher) take(level []byte, event streaming.Record) {
	kind, key, rest := event.Cut2()
	n := f.nodes.Add(key)
	if n != f.unitNode {
		f.mergeUnit(level)
	}
	switch smallest, size := rest.Cut(); {
	case bytes.Equal(kind, field(edgeKind)):
		f.mergeNodes(n, f.nodes.Add(rest))
	case len(rest) == 0:
		f.clusterOf(n).refused = true
	default:
		f.unitNode = n
		f.unit.Add(smallest, step.Count(size))
	}
}

func (f *finisher) clusterOf(n uint32) *cluster { return &f.clusters[f.nodes.Sets.Find(n)] }

func (f *finisher) label(c *cluster) []byte { return f.labels[c.start:][:c.length] }

func (f *finisher) mergeNodes(m, n uint32) {
	m, n = f.nodes.Sets.Find(m), f.nodes.Sets.Find(n)
	switch a, b := &f.clusters[m], &f.clusters[n]; {
	case m == n:
	case a.refused || b.refused || !f.Rule.Allows(a.size, b.size):
		a.refused, b.refused = true, true
	default:
		size := a.size + b.size
		if bytes.Compare(f.label(b), f.label(a)) < 0 {
			a = b
		}
		both := &f.clusters[f.nodes.Sets.Link(m, n)]
		both.size, both.start, both.length = size, a.start, a.length
	}
}

func (f *finisher) mergeUnit(level []byte) {
	if f.unit.Size == 0 {
		return
	}
	c, size := f.clusterOf(f.unitNode), f.unit.Size
	if f.unit.Size = 0; c.refused || c.size > 0 && !f.Rule.Allows(c.size, size) {
		if c.refused = true; !f.clusters[f.unitNode].walled {
			f.clusters[f.unitNode].walled = true
			f.Out.Write(f.nodes.Text(f.unitNode), field(riderKind), level)
		}
		return
	}
	if smallest := f.unit.Label; c.size == 0 || bytes.Compare(smallest, f.label(c)) < 0 {
		if len(smallest) > int(c.length) {
			c.start, f.labels = int64(len(f.labels)), append(f.labels, smallest...)
		}
		c.length = int32(copy(f.labels[c.start:], smallest))
	}
	c.size += size
}

// pass writes each node's cell at each of the first thresholds.
func (f *finisher) pass(thresholds int) {
	var size []byte
	for ; f.passed < thresholds; f.passed++ {
		threshold := fmt.Appendf(nil, "%0*d", len(strconv.Itoa(len(f.levels))), f.passed)
		for n := range uint32(f.nodes.Len()) {
			c := f.clusterOf(n)
			size = strconv.AppendInt(size[:0], c.size, 10)
			f.Out.Write(f.nodes.Text(n), field(cellKind), threshold, f.label(c), size)
		}
	}
}
