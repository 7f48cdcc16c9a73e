// Package paper holds the other component algorithms of Rastogi,
// Machanavajjhala, Chitnis and Das Sarma, "Finding Connected Components in
// Map-Reduce in Logarithmic Rounds". Read package hashtomin first.
//
// All are instances of its algorithm 1. Each node v holds a cluster C(v). In a
// round the mappers hash every cluster into messages, and the reducer of v
// merges what v was sent into the new C(v). An export ends the run.
//
//	v  min(v)  tag  u     state: one record for each u in C(v)
//	v  tag     u          a message to v
//
// A state record can be hashed on its own, wherever a split falls. Messages
// arrive sorted, so the minimum comes first and repeats are adjacent.
//
// Nodes are hashed keys: "smallest" is byte order, and that order is random, as
// the paper's bounds assume.
package paper

import (
	"bytes"
	"slices"

	"hashtomin/internal/components/hashtomin"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/streaming"
)

// The tags of records. A reducer meets them in this order.
var (
	offerTag     = []byte("a") // u is a minimum that v may adopt
	minimumTag   = []byte("b") // u is min(v), in the state of the balanced algorithm
	memberTag    = []byte("c") // u is in C(v)
	keptTag      = []byte("k") // u is in C(v), which is too large to send it to min(v)
	neighbourTag = []byte("n") // u is in nbrs(v)
)

// untilConverged runs the first job, and then the given rounds in turn, over
// and over, until no node calls for another.
func untilConverged(loop plan.Loop, first plan.Job, rounds ...*step.Step) (*plan.Output, error) {
	state, err := loop.Run(first)
	for i := 0; err == nil && state.Sum(hashtomin.Unsettled) > 0; i++ {
		state, err = runRound(loop, rounds[i%len(rounds)], state)
	}
	return state, err
}

func runRound(loop plan.Loop, round *step.Step, state *plan.Output) (*plan.Output, error) {
	return loop.Run(plan.Job{Step: round, Reads: plan.From(state), Round: true})
}

// instance is the algorithm that starts, runs its rounds until they converge, and exports.
func instance(name string, start *step.Step, rounds []*step.Step, export *step.Step) plan.Algorithm {
	return plan.Algorithm{
		Name:  name,
		Steps: slices.Compact(slices.Concat([]*step.Step{start}, rounds, []*step.Step{export})),
		Plan: func(loop plan.Loop) (*plan.Output, error) {
			state, err := untilConverged(loop, plan.Job{Step: start}, rounds...)
			if err != nil {
				return nil, err
			}
			return loop.Run(plan.Job{Step: export, Reads: plan.From(state)})
		},
	}
}

// pair is a state record.
type pair struct{ v, min, tag, u []byte }

// read reports whether a record is state with one of the given tags.
func (p *pair) read(record streaming.Record, tags [][]byte) bool {
	p.v, p.min, record = record.Cut2()
	p.tag, p.u = cutTag(record, tags)
	return p.tag != nil && len(p.v) > node.HashLength && len(p.min) > node.HashLength
}

func (p *pair) is(tag []byte) bool { return p.tag[0] == tag[0] }

// isMinimum holds for exactly one record of each node.
func (p *pair) isMinimum() bool { return !p.is(neighbourTag) && bytes.Equal(p.u, p.min) }

// cutTag splits a tag from the node after it. It returns nil unless the tag is one of those given.
func cutTag(fields streaming.Record, tags [][]byte) (tag, u []byte) {
	if len(fields) <= len("c\t")+node.HashLength || fields[1] != '\t' {
		return nil, nil
	}
	for _, tag := range tags {
		if tag[0] == fields[0] {
			return tag, fields[2:]
		}
	}
	return nil, nil
}

func less(a, b []byte) bool { return bytes.Compare(a, b) < 0 }
