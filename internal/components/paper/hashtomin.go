package paper

import (
	"bytes"
	"fmt"

	"hashtomin/internal/mapreduce/step"
)

// HashToMin is the paper's main algorithm: a logarithmic number of rounds, each
// about as large as the graph. In the end the smallest node of a component
// holds all of it, and every other node holds that node alone.
var HashToMin = instance("hash-to-min", start, []*step.Step{hashToMinRound}, export)

var start = &step.Step{
	Name:       "start",
	About:      "edges to the first state of hash-to-min: each node with its neighbours",
	ReadsEdges: true,
	Map:        sendEdges(member),
	Reduce: merging(member, func(r *reducer) bool {
		r.unionWithSelf()
		return settledAtMin(r)
	}),
}

var hashToMinRound = &step.Step{
	Name:  "hash-to-min",
	About: "one round of hash-to-min; repeat it until the counter unsettled is 0",
	Map:   hashing(member, hashToMin),
	Reduce: merging(member, func(r *reducer) bool {
		r.union()
		return settledAtMin(r)
	}),
}

// hashToMin sends C(v) to min(v), and min(v) to every u in C(v).
func hashToMin(m *mapper, p *pair) { m.link(p.min, p.u) }

// settledAtMin says that v is its own minimum, or holds nothing but its minimum.
//
// The state is symmetric: u is in C(v) just when v is in C(u). So once every
// node is settled the clusters are disjoint stars, and no idle round is needed
// to see that nothing changes.
func settledAtMin(r *reducer) bool { return r.size == 1 || !less(r.min, r.v) }

var errUnsettled = fmt.Errorf("the state needs more rounds of hash-to-min: %w", step.ErrForeign)

// export writes the clusters whose node is their smallest.
var export = &step.Step{
	Name:  "export",
	About: "the last state of hash-to-min to the result",
	Map: hashing(head+member, func(m *mapper, p *pair) {
		if bytes.Equal(p.v, p.min) {
			m.send(p.v, member, p.u)
		} else if !p.isMinimum() {
			m.In.Fail(errUnsettled)
		}
	}),
	Reduce: writeComponents,
}
