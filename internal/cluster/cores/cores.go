// Package cores is the single-linkage clustering of Rastogi, Machanavajjhala,
// Chitnis and Das Sarma: algorithms 3 to 6 of their paper.
//
// Each node v holds a set C(v), which grows by Hash-to-Min or Hash-to-All. A
// round is two jobs. The growth job merges each set, decomposes it into cores,
// and splits the finished cores into clusters. The stop check tells their nodes,
// hashes what is left of the sets, and counts the nodes that are still open.
//
// Whether two cores are closest to each other depends on edges that leave the
// set. So a node joins a set with its adjacency list: its edges, closest first,
// up to a cutoff. An edge's place in the order of all edges is its rank, and a
// cutoff is the rank from which the node's cluster can merge no more.
//
// An edge past the cutoff of one end can never be used, so its rank is a cutoff
// for the other end too. The same goes for every edge of a finished node.
//
//	v  a  label  size ...   v is finished: its cluster in each column
//	v  c  rank   [u]        an entry of v's list: an edge to u, or a cutoff
//	v  h  w                 v is hashed to C(w)
//	v  m  u      [entry]    u is in C(v), with an entry of its list
//	v  s  u ...             the open part of C(v), laid out for its hashing function
//
// Nodes are hashed keys, and labels are plain keys.
package cores

import (
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/streaming"
)

// The tags of records. A reducer meets them in this order.
var (
	labelsTag = []byte("a")
	listTag   = []byte("c")
	hashedTag = []byte("h")
	memberTag = []byte("m")
	setTag    = []byte("s")
)

const (
	// statePairs is the sum of |C(v)|, counted by a growth job.
	statePairs = "state_pairs"
	// openNodes counts the nodes that are in no finished core after a stop check.
	openNodes = "open_nodes"
)

// strategy is a way to grow sets.
type strategy struct {
	name string
	// keep writes the open part of a decomposed set, and hash reads one such record.
	keep func(c *set)
	hash func(kept streaming.Record, send func(u, to []byte)) (valid bool)
	// afford, if set, may refuse to hash what a growth job kept.
	afford func(grown *plan.Output, limits step.Params) error
}

// distributed is algorithm 3.
//
// It needs no test for sets that have stopped changing. Those are whole
// components, no edge leaves them, and so all their cores are finished.
func distributed(s strategy) plan.Algorithm {
	grow, stop := growthStep(s), stopStep(s)
	runJobs := func(loop plan.Loop) (*plan.Output, error) {
		lists, err := loop.Run(plan.Job{Step: writeLists})
		if err != nil {
			return nil, err
		}
		checked, err := loop.Run(plan.Job{Step: initialize, Reads: plan.From(lists)})
		// The first sets are given, not hashed: to merge them is no round.
		for round := 0; err == nil && checked.Sum(openNodes) > 0; round++ {
			state := plan.From(checked)
			var grown *plan.Output
			grown, err = loop.Run(plan.Job{Step: grow, Reads: state, Keeps: state, Round: round > 0})
			if err == nil && s.afford != nil {
				err = s.afford(grown, loop.Setting().Params)
			}
			if err == nil {
				checked, err = loop.Run(plan.Job{Step: stop, Reads: plan.From(checked, grown)})
			}
		}
		if err != nil {
			return nil, err
		}
		return loop.Run(plan.Job{Step: export, Reads: plan.From(checked)})
	}
	return plan.Algorithm{Name: s.name, Steps: []*step.Step{writeLists, initialize, grow, stop, export}, Plan: runJobs}
}

// passing makes a map function that passes on the records with one tag from a
// stop check's output, and leaves the rest.
func passing(wanted []byte) func(*step.Task) error {
	return func(t *step.Task) error {
		for t.In.Next() {
			switch _, tag, _ := t.In.Record().Cut2(); string(tag) {
			case string(wanted):
				t.Out.Write(t.In.Record())
			case string(labelsTag), string(listTag), string(memberTag):
			default:
				t.In.Fail(step.ErrForeign)
			}
		}
		return nil
	}
}
