package paper

import "hashtomin/internal/mapreduce/step"

// HashGreaterToMin has the paper's best proven bounds: 3 log n rounds, each
// linear in the graph. Two Hash-Min rounds carry a smaller minimum across an
// edge and on to the old minimum, which then hands over its whole cluster.
var HashGreaterToMin = instance("hash-greater-to-min",
	hashMinStart, []*step.Step{spreadMinRound, spreadMinRound, greaterToMinRound}, hashMinExport)

// spreadMinRound is a Hash-Min round that adds the new minimum to C(v).
var spreadMinRound = &step.Step{
	Name:  "spread-min",
	About: "the first two of every three rounds of hash-greater-to-min; stop when the counter unsettled is 0",
	Map:   hashing(spreadMin, memberTag, neighbourTag),
	Reduce: merging(func(r *reducer) bool {
		lowered := adoptMinimum(r)
		r.copyAll(memberTag)
		r.copyAll(neighbourTag)
		return !lowered
	}, offerTag, memberTag, neighbourTag),
}

// spreadMin is hashMin, and also sends min(v) to the smaller members of C(v).
// The paper's table leaves that out, but its proof has v tell its old minimum.
func spreadMin(m *mapper, p *pair) {
	hashMin(m, p)
	if p.is(memberTag) && less(p.u, p.v) && !p.isMinimum() {
		m.send(p.u, offerTag, p.min)
	}
}

var greaterToMinRound = &step.Step{
	Name:  "greater-to-min",
	About: "every third round of hash-greater-to-min",
	Map:   hashing(greaterToMin, memberTag, neighbourTag),
	Reduce: merging(func(r *reducer) bool {
		r.unionWithSelf() // As in the paper's example, v stays in C(v).
		r.copyAll(neighbourTag)
		return false // Only a Hash-Min round can tell.
	}, memberTag, neighbourTag),
}

// greaterToMin sends the members u ≥ v of C(v) to min(v), and min(v) to each.
func greaterToMin(m *mapper, p *pair) {
	if p.is(neighbourTag) {
		m.send(p.v, neighbourTag, p.u)
	} else if !less(p.u, p.v) {
		m.link(p.min, p.u)
	}
}
