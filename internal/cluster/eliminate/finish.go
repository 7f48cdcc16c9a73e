package eliminate

import (
	"bytes"

	"hashtomin/internal/graph/forest"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/result"
	"hashtomin/internal/spill/extsort"
	"hashtomin/streaming"
)

// finish is Kruskal's algorithm on the graph that the rounds left. It has the
// shuffle sort that by level, with the members summed up:
//
//	level  e  node  node            an edge
//	level  r  node  smallest  size  some members of a node
//	level  r  node                  a stop
//
// Its reducer writes, for the export:
//
//	node  c  threshold  smallest  size  the node's label at a threshold
//	node  r  level                      a stop, where members of the node are first refused
var finish = &step.Step{
	Name:   "linkage-finish",
	About:  "do the remaining merges in one reducer, and label the nodes",
	Map:    sendByLevel,
	Reduce: labelNodes,
}

func sendByLevel(t *step.Task) error {
	edges := extsort.New(t.Budget/4, t.Scratch, 1)
	defer edges.Close()
	members := memberSums{out: t.Out}
	var line []byte
	for t.In.Next() {
		key, tag, rest := t.In.Record().Cut2()
		level, other, _ := rest.Cut2()
		switch {
		case len(tag) == 0 || len(level) == 0:
			return step.ErrForeign
		case bytes.Equal(tag, finishedTag):
		case bytes.Equal(tag, edgeTag):
			line = appendRecord(line[:0], level, edgeTag, key, other)
			edges.Add(0, line)
		case len(other) == 0:
			t.Out.Write(level, memberTag, key)
		default:
			line = appendRecord(line[:0], level, memberTag, key)
			members.add(line, other)
		}
	}
	members.flush()
	return sendWithoutCycles(t, edges)
}

// memberSums writes one record for members in a row that have the same level and node.
type memberSums struct {
	out    *streaming.Writer
	prefix []byte
	sum    result.Cell
}

func (s *memberSums) add(prefix, member []byte) {
	if !bytes.Equal(prefix, s.prefix) {
		s.flush()
		s.prefix = append(s.prefix[:0], prefix...)
	}
	s.sum.Add(member, 1)
}

func (s *memberSums) flush() {
	if s.sum.Size > 0 {
		s.out.Write(appendLabel(s.prefix, s.sum.Label, s.sum.Size))
	}
	s.sum.Size = 0
}

// sendWithoutCycles drops each edge that closes a cycle of closer ones. The plan
// counts only nodes, so without this the one reducer could get any number of edges.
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
		joined := nodes.Sets.Union(nodes.Add(a), nodes.Add(b))
		if joined {
			t.Out.Write(sorted.Record())
		}
		if nodes.Full() {
			nodes.Clear()
		}
	}
	return sorted.Err()
}
