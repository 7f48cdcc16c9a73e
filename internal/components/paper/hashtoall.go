package paper

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize"

	"hashtomin/internal/components/hashtomin"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
)

// HashToAll doubles the reach of every cluster in each round, until each node
// holds its whole component. That takes the fewest rounds, and a component of n
// nodes sends n³ ids in the last.
//
// Its hashing function needs a whole cluster at once, so its state alone is
//
//	v  min(v)  u  u ...     one record for all of C(v)
var HashToAll = plan.Algorithm{
	Name:  "hash-to-all",
	Steps: []*step.Step{hashToAllStart, hashToAllRound, hashToAllExport},
	Plan:  planHashToAll,
}

// nextPairs is the sum of |C(v)|²: the ids that the next round would send.
const nextPairs = "next_pairs"

// longestCluster bounds a record. It rules out no feasible run: the component
// of a longer cluster would send hundreds of gigabytes at the very least.
const longestCluster = 8 << 20

func planHashToAll(loop plan.Loop) (*plan.Output, error) {
	state, err := loop.Run(plan.Job{Step: hashToAllStart})
	// Clusters only grow, so none has changed if their sizes add up as before.
	for before := int64(0); err == nil && state.Sum(hashtomin.StatePairs) > before; {
		if next, limit := state.Sum(nextPairs), loop.Setting().MaxPairs; next > limit {
			return nil, fmt.Errorf("the next round of hash-to-all would send %s ids, and --max-pairs is %s; "+
				"raise it and --resume, or use --algorithm hash-to-min, which suits large components",
				humanize.Comma(next), humanize.Comma(limit))
		}
		before = state.Sum(hashtomin.StatePairs)
		state, err = runRound(loop, hashToAllRound, state)
	}
	if err != nil {
		return nil, err
	}
	return loop.Run(plan.Job{Step: hashToAllExport, Reads: plan.From(state)})
}

var hashToAllStart = &step.Step{
	Name:       "hash-to-all-start",
	About:      "edges to the first state of hash-to-all",
	ReadsEdges: true,
	Map:        sendEdges(memberTag),
	Reduce:     func(t *step.Task) error { return mergeWhole(t, true) },
}

var hashToAllRound = &step.Step{
	Name:   "hash-to-all",
	About:  "one round of hash-to-all; repeat it until the counter state_pairs stays the same",
	Map:    hashingWhole(hashToAll),
	Reduce: func(t *step.Task) error { return mergeWhole(t, false) },
}

// hashToAll sends C(v) to every u in C(v).
func hashToAll(m *mapper, _ []byte, cluster [][]byte) {
	for _, u := range cluster {
		for _, w := range cluster {
			m.send(u, memberTag, w)
		}
	}
}

// hashToAllExport writes each distinct cluster, from the copy at its minimum.
var hashToAllExport = &step.Step{
	Name:  "hash-to-all-export",
	About: "the last state of hash-to-all to the result",
	Map: hashingWhole(func(m *mapper, v []byte, cluster [][]byte) {
		if bytes.Equal(v, cluster[0]) {
			for _, u := range cluster {
				m.send(v, memberTag, u)
			}
		}
	}),
	Reduce: hashtomin.WriteComponents,
}

// hashingWhole is [hashing] for records that hold a whole cluster.
func hashingWhole(hash func(m *mapper, v []byte, cluster [][]byte)) func(*step.Task) error {
	return func(t *step.Task) error {
		m := &mapper{Task: t}
		var nodes [][]byte
		for t.In.Next() {
			nodes = nodes[:0]
			for rest := t.In.Record(); len(rest) > 0; {
				var field []byte
				field, rest = rest.Cut()
				nodes = append(nodes, field)
			}
			if len(nodes) < 2 || slices.ContainsFunc(nodes, func(field []byte) bool { return !node.IsHashed(field) }) {
				t.In.Fail(step.ErrForeign)
				break
			}
			hash(m, nodes[0], nodes[1:])
		}
		return nil
	}
}

// mergeWhole writes the union of v and what v was sent, in order, as one record.
func mergeWhole(t *step.Task, firstJob bool) error {
	var nodes, pairs, squares int64
	var cluster []byte
	for r := newReducer(t, memberTag); r.nextNode(); nodes++ {
		cluster = cluster[:0]
		add := func(u []byte) { cluster, r.size = append(append(cluster, '\t'), u...), r.size+1 }
		for ; r.at(memberTag) && less(r.u, r.v) && len(cluster) <= longestCluster; r.next() {
			add(r.u)
		}
		add(r.v)
		for ; r.at(memberTag) && len(cluster) <= longestCluster; r.next() {
			if !bytes.Equal(r.u, r.v) {
				add(r.u)
			}
		}
		if len(cluster) > longestCluster {
			return step.TooBig(fmt.Sprintf("a cluster of %s nodes or more", humanize.Comma(r.size)),
				"hash-to-all cannot finish so large a component, so use --algorithm hash-to-min")
		}
		t.Out.Write(r.v, cluster[1:])
		pairs += r.size
		// The cap lets the job add up its tasks without overflow.
		squares = min(squares+r.size*r.size, math.MaxInt64>>16)
	}
	t.Counters.Add(hashtomin.StatePairs, pairs)
	t.Counters.Add(nextPairs, squares)
	if firstJob {
		t.Counters.Add(step.InputNodes, nodes)
	}
	return nil
}
