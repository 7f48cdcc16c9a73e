package eliminate

import (
	"errors"
	"strconv"

	"hashtomin/internal/graph/forest"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/result"
)

// Dendrogram writes every merge in order, whatever the rule cuts: the smaller
// end, the larger end, the weight and the merged size.
var Dendrogram = &step.Step{
	Name:       "dendrogram",
	About:      "weighted edges to the merges of single linkage, in one reducer",
	ReadsEdges: true,
	Weighted:   true,
	Map:        func(t *step.Task) error { return sendForestsBy(t, uncut(t)) },
	Reduce: func(t *step.Task) error {
		return writeMerges(t, func(g *spanningForest) error { return g.readRecords(t) })
	},
	Fused: func(t *step.Task) error {
		return writeMerges(t, func(g *spanningForest) error { return g.readEdges(t, overflow) })
	},
}

// uncut has a task keep all edges, in their exact order.
func uncut(t *step.Task) *ladder {
	t.Rule = step.Rule{Similarity: t.Rule.Similarity}
	levels := newLadder(t.Rule)
	levels.exact = true
	return levels
}

func writeMerges(t *step.Task, read func(*spanningForest) error) error {
	g := newSpanningForest(t, uncut(t), forest.ClusterBytes)
	defer g.free()
	if err := read(g); errors.Is(err, plan.ErrOverflow) {
		return step.TooBig("the dendrogram", "raise --memory to about 100 bytes for each node plus its id, or leave out --dendrogram")
	} else if err != nil {
		return err
	}
	g.Seal()
	g.sortEdges()
	clusters := g.Clusters()
	defer clusters.Free()
	var line []byte
	clusters.Merge(g.edges, func(e edge, a, b int64) bool {
		e = g.smallerFirst(e)
		line = append(g.Append(append(g.Append(line[:0], e.A), '\t'), e.B), '\t')
		line = append(result.AppendWeight(line, t.Rule.Distance(g.distance(e.Key))), '\t')
		line = strconv.AppendInt(line, a+b, 10)
		t.Out.Write(line)
		return true
	})
	return nil
}
