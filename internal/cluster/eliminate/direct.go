package eliminate

import (
	"sort"

	"hashtomin/internal/graph/forest"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/result"
)

var direct = &step.Step{
	Name:       "linkage-direct-export",
	About:      "weighted edges to clusters in one job, when all nodes fit in one reducer",
	ReadsEdges: true,
	Weighted:   true,
	Map:        sendForests,
	Reduce: plan.OrOverflow(func(t *step.Task) error {
		return cutWhole(t, func(g *spanningForest) error { return g.readRecords(t) })
	}),
	Fused: plan.OrOverflow(func(t *step.Task) error {
		return cutWhole(t, func(g *spanningForest) error { return g.readEdges(t, overflow) })
	}),
}

// cutWhole is Kruskal's algorithm, with a look at the clusters at each threshold.
func cutWhole(t *step.Task, read func(*spanningForest) error) error {
	g := newSpanningForest(t, newLadder(t.Rule), forest.ClusterBytes+forest.LabelBytes*int64(t.Rule.Columns()))
	defer g.free()
	if err := read(g); err != nil {
		return err
	}
	g.Seal()
	g.sortEdges()
	clusters := g.Clusters()
	defer clusters.Free()

	columns, edges := make([]forest.Labels, len(g.columns)), g.edges
	for rung, threshold := range g.distances {
		last := g.key(threshold)
		within := sort.Search(len(edges), func(i int) bool { return edges[i].Key > last })
		clusters.Merge(edges[:within], func(_ edge, a, b int64) bool { return t.Rule.Allows(a, b) })
		edges = edges[within:]
		column := &columns[g.columns[rung]]
		*column = clusters.Labels()
		defer column.Free()
	}
	result.WriteWhole(t, g.Table, columns...)
	return nil
}
