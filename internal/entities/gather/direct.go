package gather

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"

	"hashtomin/internal/graph"
	"hashtomin/internal/graph/forest"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/spill/offheap"
	"hashtomin/internal/spill/radix"
)

// DirectStep returns a step for [TryDirect]. It holds all nodes and edges
// in one task, finds the components itself, and shows each to a visitor. That
// spares the algorithm's jobs and three sorts of the edges as text.
func DirectStep(name, about string, kind VisitorKind) *step.Step {
	visitAll := func(read func(*wholeGraph) error) func(*step.Task) error {
		return plan.OrOverflow(func(t *step.Task) error {
			g := newWholeGraph(t)
			defer g.free()
			if err := read(g); err != nil {
				return err
			}
			g.arrange()
			c := newComponent(t.Budget/4, kind.NodeBytes(t.Params))
			defer c.free()
			if !c.fits(g.largest, g.largest*g.longestKey()) {
				return plan.ErrOverflow
			}
			t.Counters.Add(step.InputNodes, int64(g.Len()))
			visitor := kind.New(t)
			err := g.visit(c, visitor)
			return cmp.Or(err, visitor.Close())
		})
	}
	return &step.Step{
		Name: name, About: about, ReadsEdges: true, Weighted: true, AnyOrder: true,
		Map:    func(t *step.Task) error { return sendPairs(t, true) },
		Reduce: visitAll((*wholeGraph).readPairs),
		Fused:  visitAll((*wholeGraph).readEdges),
	}
}

// TryDirect runs a step from [DirectStep] whose visitor writes the result. It
// returns nil if the graph does not fit.
func TryDirect(loop plan.Loop, direct *step.Step) (*plan.Output, error) {
	return plan.CheckNodeCount(func(loop plan.Loop) (*plan.Output, error) { return plan.TryDirect(loop, direct) })(loop)
}

// wholeGraph takes five eighths of a task's budget.
type wholeGraph struct {
	*forest.Forest
	task      *step.Task
	shared    *forest.Concurrent
	edgeCount atomic.Int64
	// Until arrange, an edge has its distance as the key, and two nodes.
	// Then it has the places of its ends in members as the key, and its distance in two halves.
	edges []radix.Item
	// members lists the nodes by component, and in id order within one.
	members []uint32
	// stops[n] is where the component whose root is n stops in members, or else 0.
	stops   []uint32
	largest int64
}

func newWholeGraph(t *step.Task) *wholeGraph {
	const arrangingBytes = 12
	nodes := forest.New(t.Budget/8*3, arrangingBytes)
	return &wholeGraph{
		Forest: nodes, task: t, shared: nodes.Concurrently(t.Threads),
		edges: offheap.Make[radix.Item](int(t.Budget / 4 / radix.ItemBytes)),
	}
}

func (g *wholeGraph) free() {
	g.Free()
	offheap.Free(&g.edges)
	offheap.Free(&g.members)
	offheap.Free(&g.stops)
}

// longestKey allows for escapes, and for numbers, which are not held as text.
func (g *wholeGraph) longestKey() int64 { return int64(max(2*g.Longest()+5, 20)) }

func (g *wholeGraph) readEdges() error { return g.task.VisitBatches(g.add) }

// readPairs reads what sendPairs wrote.
func (g *wholeGraph) readPairs() error {
	t := g.task
	var turn int64
	var batch graph.Batch
	var rank, id []byte
	for t.In.Next() {
		pair, distanceDigits := t.In.Record().Cut()
		rank = append(append(rank[:0], distanceDigits...), pair...)
		if !node.IsRank(rank) {
			return step.ErrForeign
		}
		distance, a, b := node.SplitRank(rank)
		for _, end := range [...][]byte{a, b} {
			id = node.AppendID(id[:0], end)
			batch.AddID(id)
		}
		batch.Weights = append(batch.Weights, t.Rule.Distance(distance))
		if batch.Full() {
			if err := g.add(0, turn, &batch); err != nil {
				return err
			}
			batch.Clear()
			turn++
		}
	}
	return g.add(0, turn, &batch)
}

// add is a [graph.Visitor]. The order in which threads add edges is lost in arrange.
func (g *wholeGraph) add(thread int, turn int64, batch *graph.Batch) error {
	var edgesFit bool
	nodesFit := g.shared.ConnectShowing(thread, turn, batch, func(nodes []uint32) { edgesFit = g.keepEdges(batch, nodes) })
	if !nodesFit || !edgesFit {
		return plan.ErrOverflow
	}
	return nil
}

// keepEdges leaves out self-loops, and reports whether there was room.
func (g *wholeGraph) keepEdges(batch *graph.Batch, nodes []uint32) bool {
	count := 0
	for i := 0; i < len(nodes); i += 2 {
		if nodes[i] != nodes[i+1] {
			count++
		}
	}
	stop := int(g.edgeCount.Add(int64(count)))
	if stop > len(g.edges) {
		return false
	}
	edges := g.edges[stop-count:][:0]
	for i := 0; i < len(nodes); i += 2 {
		if nodes[i] != nodes[i+1] {
			edges = append(edges, radix.Item{Key: node.OrderedBits(distanceOf(g.task, batch, i/2)), A: nodes[i], B: nodes[i+1]})
		}
	}
	return true
}

// arrange puts the nodes and the edges in the order of their components.
func (g *wholeGraph) arrange() {
	g.Seal()
	g.edges = g.edges[:g.edgeCount.Load()]
	g.listMembers()
	places := offheap.Make[uint32](g.Len())
	defer offheap.Free(&places)
	for place, n := range g.members {
		places[n] = uint32(place)
	}
	for i, e := range g.edges {
		a, b := uint64(places[e.A]), uint64(places[e.B])
		g.edges[i] = radix.Item{Key: min(a, b)<<32 | max(a, b), A: uint32(e.Key >> 32), B: uint32(e.Key)}
	}
	radix.Sort(g.edges)
}

// listMembers is a counting sort by root, and then a sort of each component.
func (g *wholeGraph) listMembers() {
	g.members, g.stops = offheap.Make[uint32](g.Len()), offheap.Make[uint32](g.Len())
	for n := range uint32(g.Len()) {
		g.stops[g.Sets.Find(n)]++
	}
	var start uint32
	for root, size := range g.stops {
		if size > 0 {
			g.stops[root], start = start, start+size
			g.largest = max(g.largest, int64(size))
		}
	}
	for n := range uint32(g.Len()) {
		next := &g.stops[g.Sets.Find(n)]
		g.members[*next] = n
		*next++
	}
	for start, stop := range g.components {
		slices.SortFunc(g.members[start:stop], g.Compare)
	}
}

// components yields where each component starts and stops in members. It draws
// the ids that come next into the processor's cache.
func (g *wholeGraph) components(yield func(start, stop uint32) bool) {
	const ahead = 256
	var start, fetched uint32
	for _, stop := range g.stops {
		if stop == 0 {
			continue
		}
		if stop > fetched {
			fetched = min(start+ahead, uint32(len(g.members)))
			g.Prefetch(g.members[start:fetched])
		}
		if !yield(start, stop) {
			return
		}
		start = stop
	}
}

func (g *wholeGraph) visit(c *Component, visitor Visitor) error {
	var edges []radix.Item
	c.Apart = func(func(Edge) bool) {}
	c.Edges = func(yield func(Edge) bool) {
		for _, e := range edges {
			if !yield(Edge{Distance: node.FromOrderedBits(e.Key), A: e.A, B: e.B}) {
				return
			}
		}
	}
	var id, key []byte
	rest := g.edges
	for start, stop := range g.components {
		c.clear()
		for _, n := range g.members[start:stop] {
			id = g.Append(id[:0], n)
			key = node.AppendKey(key[:0], id)
			c.add(key)
		}
		c.Label = c.Key(0)
		count := 0
		for count < len(rest) && uint32(rest[count].Key) < stop {
			count++
		}
		edges, rest = closestFirst(rest[:count], start), rest[count:]
		if err := visitor.Visit(c); err != nil {
			return err
		}
	}
	return nil
}

// closestFirst turns a component's arranged edges, in place, into distinct ones
// in the order in which they merge: each a distance and two numbers from 0.
func closestFirst(arranged []radix.Item, start uint32) []radix.Item {
	edges := arranged[:0]
	for rest := arranged; len(rest) > 0; {
		repeats, pair, closest := radix.Ties(rest), rest[0].Key, uint64(math.MaxUint64)
		for _, e := range rest[:repeats] {
			closest = min(closest, uint64(e.A)<<32|uint64(e.B))
		}
		edges = append(edges, radix.Item{Key: closest, A: uint32(pair>>32) - start, B: uint32(pair) - start})
		rest = rest[repeats:]
	}
	radix.Sort(edges)
	for rest := edges; len(rest) > 0; {
		ties := radix.Ties(rest)
		if ties > 1 {
			slices.SortFunc(rest[:ties], func(x, y radix.Item) int { return cmp.Or(cmp.Compare(x.A, y.A), cmp.Compare(x.B, y.B)) })
		}
		rest = rest[ties:]
	}
	return edges
}
