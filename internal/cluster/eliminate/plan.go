// Package eliminate is exact single-linkage clustering that never needs a whole
// component in one task.
//
// When the nodes fit in one task, it is Kruskal's algorithm over what is left
// once every task has dropped the edges that close a cycle.
//
// Otherwise rounds take nodes out of the graph. Each edge goes to its end with
// the higher hash. That node keeps the closest of these edges, and hands the
// others to the far end of the closest, each at its old level; no merge of the
// dendrogram moves by that. A node to which no edge came from above is now a
// leaf. All that merges with it below the level of its one edge is known, so it
// settles those merges, and then rides on its neighbour at that level, with the
// nodes that rode on it. If a size rule has refused it, a wall stands there
// instead, and refuses whatever comes to the neighbour from that level on.
//
// Once the nodes that are left fit in one task, a finishing job does the rest
// of the merges, and the export hands its verdicts to the riders.
//
// Nodes are hashed keys, and riders are plain keys. A round's output holds
//
//	node  e    level  node             an edge
//	node  JOB  level  rider  cells...  a rider, as of the job with that number
//	node  JOB  level                   a wall
//	hash  f    rider  cells...         a finished rider
//
// A cell is a label and a size. A rider has one for each threshold below its level.
package eliminate

import (
	"hashtomin/internal/graph/forest"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
)

// Algorithm is the default for clustering.
var Algorithm = plan.Algorithm{
	Name:  "auto",
	Steps: []*step.Step{direct, start, round, finish, export},
	Plan:  runJobs,
}

// The kinds of record. In a group they sort in this order.
const (
	cellKind     = 'c'
	edgeKind     = 'e'
	finishedKind = 'f'
	loneKind     = 'n'
	pinKind      = 'p' // an edge goes from a higher node to this one
	riderKind    = 'r'
)

// A round's counters.
const (
	liveNodes     = "live_nodes"
	liveNodeBytes = "live_node_bytes"
	liveEdges     = "live_edges"
)

func runJobs(loop plan.Loop) (*plan.Output, error) {
	if result, err := plan.TryDirect(loop, direct); result != nil || err != nil {
		return result, err
	}
	first, err := loop.Run(plan.Job{Step: start, Round: true})
	if err != nil {
		return nil, err
	}
	rounds := plan.Rounds{State: first}
	for rounds.State.Sum(liveEdges) > 0 && need(rounds.State) > loop.Setting().TableBudget() {
		if err := rounds.Round(loop, round, nil); err != nil {
			return nil, err
		}
	}
	if rounds.State.Sum(liveEdges) == 0 {
		return rounds.Export(loop, export)
	}
	verdicts, err := rounds.Finish(loop, finish, rounds.State.Sum(liveNodes))
	if err != nil {
		return nil, err
	}
	return rounds.Export(loop, export, verdicts)
}

// need is the memory of the finishing task, which keeps a label beside each node.
func need(state *plan.Output) int64 {
	return forest.Need(state.Sum(liveNodes), 2*state.Sum(liveNodeBytes), clusterBytes)
}
