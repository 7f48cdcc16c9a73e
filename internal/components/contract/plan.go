// Package contract finds connected components in few jobs, by contracting the
// graph until it fits in one task.
//
// A mapper joins the edges it reads in a union-find, and whenever that is full
// it names each set by a label and sends every node its label. The reducer of
// a node so learns all its labels. These belong together, and they are the
// nodes of the next, smaller graph. The node itself is not needed any more:
// what rode on it, to begin with the input's node, now rides on its first label.
// A node without edges has no labels, and its riders are a finished component.
//
// Once the labels fit in one task, a finishing job joins them there, and the
// export hands its verdicts to the riders.
//
// Nodes are hashed keys, and riders are plain keys. A round's output holds
//
//	node  e    node     an edge
//	node  JOB  rider    a rider, as of the job with that number
//	node  f    rider    a rider of a finished component
package contract

import (
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
)

// Algorithm is the default for components.
var Algorithm = plan.Algorithm{
	Name:    "auto",
	Steps:   []*step.Step{direct, start, round, finish, export},
	Plan:    runJobs,
	Shuffle: step.Blocks,
}

// The kinds of record. In a group they sort in this order.
var (
	verdictKind  = []byte("d")
	edgeKind     = []byte("e")
	finishedKind = []byte("f")
	labelKind    = []byte("l")
	riderKind    = []byte("r")
	summaryKind  = []byte("s")
)

// A round's counters.
const (
	liveNodes     = "live_nodes"
	liveNodeBytes = "live_node_bytes"
	// The finishing job's labels are at most either of the next two pairs: the
	// nodes of the next graph, and the sets that this round's edges form.
	labelNodes, labelBytes = "labels", "label_bytes"
	rootNodes, rootBytes   = "roots", "root_bytes"
)

// streamedShare is how much more than its memory the finishing task may be
// asked to read, before another round is the faster way.
const streamedShare = 4

func runJobs(loop plan.Loop) (*plan.Output, error) {
	if result, err := plan.TryDirect(loop, direct); result != nil || err != nil {
		return result, err
	}
	first, err := loop.Run(plan.Job{Step: start, Round: true})
	if err != nil {
		return nil, err
	}
	budget, rounds := loop.Setting().TableBudget(), plan.Rounds{State: first}
	// A label stays alive while a proxy points at it. Up to this many riders
	// need none, so such labels take a quarter of the budget at most.
	crowd := max(2*int64(first.Reducers), 4*reported(first, liveNodes, liveNodeBytes).need()/budget)

	for rounds.State.Sum(rootNodes) > 0 && !canFinish(rounds.State, budget) {
		before := rounds.State.Sum(labelNodes)
		err := rounds.Round(loop, round, func(p *step.Params) { p.Reducers, p.BalanceThreshold = first.Reducers, crowd })
		if err != nil {
			return nil, err
		}
		if rounds.State.Sum(labelNodes) >= before {
			crowd *= 2
		}
	}
	if rounds.State.Sum(rootNodes) == 0 {
		return rounds.Export(loop, export)
	}
	verdicts, err := rounds.Finish(loop, finish, labelsLeft(rounds.State).nodes)
	if err != nil {
		return nil, err
	}
	return rounds.Export(loop, export, verdicts)
}

func canFinish(state *plan.Output, budget int64) bool {
	return labelsLeft(state).need() <= budget && reported(state, liveNodes, liveNodeBytes).need() <= streamedShare*budget
}

// labelsLeft is no less than what a finishing task would hold.
func labelsLeft(state *plan.Output) amount {
	labels, roots := reported(state, labelNodes, labelBytes), reported(state, rootNodes, rootBytes)
	return amount{min(labels.nodes, roots.nodes), min(labels.bytes, roots.bytes)}
}
