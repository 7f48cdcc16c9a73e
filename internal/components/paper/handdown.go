package paper

import (
	"math/bits"

	"github.com/zeebo/xxh3"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/result"
	"hashtomin/streaming"
)

// The kinds of record that hand a component's label down to its nodes. Here a
// cluster is the nodes whose minimum is its id.
const (
	root    = "r" // id       r  root     the first id of the cluster's component
	share   = "s" // id       s  summary  of some nodes of the cluster; later, root s summary
	verdict = "t" // id       t  summary  the cluster's lanes, with its component's least and size
	waiting = "v" // root     v  id  summary
	rider   = "w" // id+lane  w  node
)

// handDown ends the balanced algorithm. Grouping nodes by label would bring a
// giant component back to one reducer. So only summaries of its clusters meet
// there, and even the nodes of one cluster are written by many reducers.
func handDown(loop plan.Loop, state, ids *plan.Output) (*plan.Output, error) {
	joined, err := loop.Run(plan.Job{
		Step: joinClusters, Reads: plan.From(state, ids), Keeps: plan.From(state),
	})
	if err != nil {
		return nil, err
	}
	verdicts, err := loop.Run(plan.Job{Step: addUpClusters, Reads: plan.From(joined)})
	if err != nil {
		return nil, err
	}
	return loop.Run(plan.Job{Step: balancedExport, Reads: plan.From(state, verdicts)})
}

var joinClusters = &step.Step{
	Name:   "balanced-join",
	About:  "the last states of hash-to-min-balanced and of its ids to a summary of each cluster",
	Map:    summariseClusters,
	Reduce: sendToRoots,
}

func summariseClusters(t *step.Task) error {
	shares := newCombiner(t)
	defer shares.flush()
	return hashing(head+member+kept, func(m *mapper, p *pair) {
		if p.kind == head {
			shares.add(p.min, summary{result.Cell{Label: node.KeyOf(p.v), Size: 1}, 1 << laneOf(p.v)})
		} else if p.isMinimum() {
			m.send(p.v, root, p.min)
		}
	})(t)
}

func sendToRoots(t *step.Task) error {
	var first, text []byte
	var cluster summary
	for ids := streaming.NewGroups(t.In); ids.Next(); {
		first, cluster.Size, cluster.lanes = first[:0], 0, 0
		for ids.NextValue() {
			if kind, rest := ids.Value().Cut(); string(kind) == root {
				first = append(first[:0], rest...)
			} else if string(kind) != share || len(first) == 0 || !cluster.addText(rest) {
				t.In.Fail(step.ErrForeign)
			}
		}
		if cluster.Size > 0 {
			text = cluster.appendText(text[:0])
			t.Out.Write(first, []byte(share), text)
			t.Out.Write(first, []byte(waiting), ids.Key(), text)
		}
	}
	return nil
}

var addUpClusters = &step.Step{
	Name:   "balanced-add-up",
	About:  "summaries of clusters to the label and size of each cluster's component",
	Map:    step.Pass,
	Reduce: giveVerdicts,
}

func giveVerdicts(t *step.Task) error {
	var text []byte
	var component, cluster summary
	for roots := streaming.NewGroups(t.In); roots.Next(); {
		for component.Size = 0; roots.NextValue(); {
			kind, rest := roots.Value().Cut()
			if string(kind) == share && component.addText(rest) {
				continue
			}
			id, rest := rest.Cut()
			if string(kind) != waiting || component.Size == 0 || !cluster.read(rest) {
				t.In.Fail(step.ErrForeign)
				break
			}
			text = summary{component.Cell, cluster.lanes}.appendText(text[:0])
			t.Out.Write(id, []byte(verdict), text)
		}
	}
	return nil
}

var balancedExport = &step.Step{
	Name:   "balanced-export",
	About:  "the last state of hash-to-min-balanced and the output of balanced-add-up to the result",
	Map:    spreadOverLanes,
	Reduce: labelRiders,
}

// spreadOverLanes sends each node to one lane of its cluster, and the verdict
// to every lane in use.
func spreadOverLanes(t *step.Task) error {
	var p pair
	var component summary
	var key []byte
	for t.In.Next() {
		if id, kind, text := t.In.Record().Cut2(); string(kind) == verdict && component.read(text) {
			for lanes := component.lanes; lanes != 0; lanes &= lanes - 1 {
				key = appendLane(key[:0], id, bits.TrailingZeros64(lanes))
				t.Out.Write(key, kind, text)
			}
		} else if !p.read(t.In.Record(), head+member+kept) {
			t.In.Fail(step.ErrForeign)
		} else if p.kind == head {
			key = appendLane(key[:0], p.min, laneOf(p.v))
			t.Out.Write(key, []byte(rider), node.KeyOf(p.v))
		}
	}
	return nil
}

// laneOf gives one of 64 lanes.
func laneOf(v []byte) int { return int(xxh3.Hash(v) >> 58) }

// appendLane ends keys in consecutive characters, which the partitioner sends
// to consecutive reducers.
func appendLane(dst, id []byte, lane int) []byte { return append(append(dst, id...), '0'+byte(lane)) }

func labelRiders(t *step.Task) error {
	w := result.NewWriter(t)
	defer w.Close()
	var component summary
	for lanes := streaming.NewGroups(t.In); lanes.Next(); {
		for component.Size = 0; lanes.NextValue(); {
			kind, rest := lanes.Value().Cut()
			if string(kind) == rider && component.Size > 0 && node.IsKey(rest) {
				w.Node(rest, component.Cell)
			} else if string(kind) != verdict || !component.read(rest) {
				t.In.Fail(step.ErrForeign)
			}
		}
	}
	return nil
}
