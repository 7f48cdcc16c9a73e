// Package paper holds the component algorithms of Rastogi, Machanavajjhala,
// Chitnis and Das Sarma, "Finding Connected Components in Map-Reduce in
// Logarithmic Rounds".
//
// All are instances of its algorithm 1. Each node v holds a cluster C(v). In a
// round the mappers hash every cluster into messages, and the reducer of v
// merges what v was sent into the new C(v). An export ends the run.
//
//	v  min(v)  kind  u     state: one record for each u in C(v)
//	v  kind    u           a message to v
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
	"strings"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/streaming"
)

// The kinds of record. A reducer meets them in this order.
const (
	offer     = "a" // a minimum that v may adopt
	head      = "b" // u is min(v), in the state of the balanced algorithm
	member    = "c" // u is in C(v)
	kept      = "k" // u is in C(v), which is too large to hand it on
	neighbour = "n" // u is in nbrs(v)
)

// The counters of a round.
const (
	// statePairs is the sum of |C(v)|.
	statePairs = "state_pairs"
	// unsettled counts the nodes that call for another round.
	unsettled = "unsettled"
)

// untilSettled runs the given rounds in turn, over and over, until one leaves
// no node unsettled.
func untilSettled(loop plan.Loop, first plan.Job, rounds ...*step.Step) (*plan.Output, error) {
	state, err := loop.Run(first)
	for i := 0; err == nil && state.Sum(unsettled) > 0; i++ {
		state, err = runRound(loop, rounds[i%len(rounds)], state)
	}
	return state, err
}

func runRound(loop plan.Loop, round *step.Step, state *plan.Output) (*plan.Output, error) {
	return loop.Run(plan.Job{Step: round, Reads: plan.From(state), Round: true})
}

// instance is the algorithm that starts, runs its rounds until settled, and exports.
func instance(name string, start *step.Step, rounds []*step.Step, export *step.Step) plan.Algorithm {
	return plan.Algorithm{
		Name:  name,
		Steps: slices.Compact(slices.Concat([]*step.Step{start}, rounds, []*step.Step{export})),
		Plan: func(loop plan.Loop) (*plan.Output, error) {
			state, err := untilSettled(loop, plan.Job{Step: start}, rounds...)
			if err != nil {
				return nil, err
			}
			return loop.Run(plan.Job{Step: export, Reads: plan.From(state)})
		},
	}
}

// pair is a state record.
type pair struct {
	v, min, u []byte
	kind      string
}

// read reports whether a record is state of one of the given kinds.
func (p *pair) read(record streaming.Record, kinds string) bool {
	p.v, p.min, record = record.Cut2()
	p.kind, p.u = cutKind(record, kinds)
	return p.kind != "" && len(p.v) > node.HashLength && len(p.min) > node.HashLength
}

// isMinimum holds for exactly one record of each node.
func (p *pair) isMinimum() bool { return p.kind != neighbour && bytes.Equal(p.u, p.min) }

// cutKind splits "kind u". It returns no kind for any other text.
func cutKind(fields streaming.Record, kinds string) (kind string, u []byte) {
	if len(fields) <= len("k\t")+node.HashLength || fields[1] != '\t' {
		return "", nil
	}
	at := strings.IndexByte(kinds, fields[0])
	if at < 0 {
		return "", nil
	}
	return kinds[at : at+1], fields[2:]
}

func less(a, b []byte) bool { return bytes.Compare(a, b) < 0 }
