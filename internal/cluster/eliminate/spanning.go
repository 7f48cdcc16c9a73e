package eliminate

import (
	"slices"

	"hashtomin/internal/graph"
	"hashtomin/internal/graph/forest"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/spill/offheap"
	"hashtomin/internal/spill/radix"
)

// edge has a key from ladder.key, and two nodes.
type edge = radix.Item

// spanningForest holds nodes, and of their edges at least a minimum spanning forest.
type spanningForest struct {
	*forest.Forest
	*ladder
	edges []edge
	// spare is how many edges it takes beyond two for each node.
	spare int
}

// newSpanningForest counts extra bytes for each node against the task's budget.
func newSpanningForest(t *step.Task, levels *ladder, extra int64) *spanningForest {
	g := &spanningForest{
		Forest: forest.New(t.Budget/8*7, 2*radix.ItemBytes+extra),
		ladder: levels,
		spare:  int(t.Budget / 8 / radix.ItemBytes),
	}
	g.edges = offheap.Make[edge](2*g.Capacity() + g.spare + 1)[:0]
	return g
}

func (g *spanningForest) free() {
	g.Free()
	offheap.Free(&g.edges)
}

func (g *spanningForest) add(distance float64, a, b uint32) {
	if a == b {
		return
	}
	if g.edges = append(g.edges, edge{Key: g.key(distance), A: a, B: b}); len(g.edges) > 2*g.Len()+g.spare {
		g.dropCycles()
	}
}

// readEdges calls whenFull each time the budget is spent.
func (g *spanningForest) readEdges(t *step.Task, whenFull func() error) error {
	return t.EachBatch(func(batch *graph.Batch) error {
		for from := 0; from < len(batch.Ends); from += g.Stride() {
			nodes := g.AddEnds(batch, batch.Ends[from:min(from+g.Stride(), len(batch.Ends))])
			for i := 0; i < len(nodes); i += 2 {
				g.add(t.Rule.Distance(batch.Weights[(from+i)/2]), nodes[i], nodes[i+1])
			}
			if g.Full() {
				if err := whenFull(); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func overflow() error { return plan.ErrOverflow }

// readRecords reads what sendForest wrote.
func (g *spanningForest) readRecords(t *step.Task) error {
	var id []byte
	add := func(hashed []byte) uint32 {
		id = node.AppendID(id[:0], node.KeyOf(hashed))
		return g.Add(id)
	}
	for t.In.Next() && !g.Full() {
		key, _, rest := t.In.Record().Cut2()
		level, other := rest.Cut()
		switch {
		case node.IsHashed(key) && len(rest) == 0:
			add(key)
		case node.IsHashed(key) && node.IsHashed(other) && len(level) >= node.DistanceLength:
			distance, _, _ := node.SplitRank(level)
			g.add(distance, add(key), add(other))
		default:
			return step.ErrForeign
		}
	}
	if g.Full() {
		return plan.ErrOverflow
	}
	return nil
}

// sortEdges puts the edges in the order in which they merge.
func (g *spanningForest) sortEdges() {
	radix.Sort(g.edges)
	for rest := g.edges; g.exact && len(rest) > 0; {
		ties := radix.Ties(rest)
		if ties > 1 {
			g.sortByEnds(rest[:ties])
		}
		rest = rest[ties:]
	}
}

func (g *spanningForest) sortByEnds(ties []edge) {
	for i := range ties {
		ties[i] = g.smallerFirst(ties[i])
	}
	slices.SortFunc(ties, func(x, y edge) int {
		if x.A != y.A {
			return g.Compare(x.A, y.A)
		}
		return g.Compare(x.B, y.B)
	})
}

func (g *spanningForest) smallerFirst(e edge) edge {
	if g.Less(e.B, e.A) {
		e.A, e.B = e.B, e.A
	}
	return e
}

// dropCycles drops each edge that closes a cycle of closer ones. Such an edge
// merges nothing, whatever the rest of the graph holds.
func (g *spanningForest) dropCycles() {
	g.sortEdges()
	g.Separate()
	kept := g.edges[:0]
	for _, e := range g.edges {
		if g.Sets.Union(e.A, e.B) {
			kept = append(kept, e)
		}
	}
	g.edges = kept
}
