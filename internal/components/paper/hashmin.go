package paper

import (
	"hashtomin/internal/components/hashtomin"
	"hashtomin/internal/mapreduce/step"
)

// HashMin is Pegasus, the paper's baseline. C(v) is one label, and each round
// a node adopts the smallest label among its neighbours. A label travels one
// edge a round, so the rounds are as many as the graph's diameter.
var HashMin = instance("hash-min", hashMinStart, []*step.Step{hashMinRound}, hashMinExport)

var hashMinStart = &step.Step{
	Name:       "hash-min-start",
	About:      "edges to the first state of hash-min or hash-greater-to-min: each node alone",
	ReadsEdges: true,
	Map:        sendEdges(neighbourTag),
	Reduce: mergingFirst(func(r *reducer) bool {
		r.unionWithSelf()
		lone := !r.at(neighbourTag)
		r.copyAll(neighbourTag)
		return lone
	}, memberTag, neighbourTag),
}

var hashMinRound = &step.Step{
	Name:  "hash-min",
	About: "one round of hash-min; repeat it until the counter unsettled is 0",
	Map:   hashing(hashMin, memberTag, neighbourTag),
	Reduce: merging(func(r *reducer) bool {
		lowered := adoptMinimum(r)
		r.skipAll(memberTag)
		r.copyAll(neighbourTag)
		return !lowered
	}, offerTag, memberTag, neighbourTag),
}

// hashMin sends C(v) to v, and min(v) to every u in nbrs(v).
func hashMin(m *mapper, p *pair) {
	m.send(p.v, p.tag, p.u)
	if p.is(neighbourTag) {
		m.send(p.u, offerTag, p.min)
	}
}

// adoptMinimum begins C(v) with the smallest node that v holds or was offered,
// and reports whether that is new to v. If it is new to no node, both ends of
// every edge have the same minimum.
func adoptMinimum(r *reducer) (lowered bool) {
	offered := r.at(offerTag)
	r.min = append(r.min[:0], r.u...)
	r.skipAll(offerTag)
	if !r.at(memberTag) {
		r.In.Fail(step.ErrForeign)
		return false
	}
	if offered && less(r.min, r.u) {
		r.begin(r.min)
		return true
	}
	r.begin(r.u)
	r.next()
	return false
}

// hashMinExport groups the nodes by their label.
var hashMinExport = &step.Step{
	Name:  "hash-min-export",
	About: "the last state of hash-min or hash-greater-to-min to the result",
	Map: hashing(func(m *mapper, p *pair) {
		if p.isMinimum() {
			m.send(p.min, memberTag, p.v)
		}
	}, memberTag, neighbourTag),
	Reduce: hashtomin.WriteComponents,
}
