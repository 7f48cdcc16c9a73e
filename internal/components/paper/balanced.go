package paper

import (
	"cmp"

	"github.com/zeebo/xxh3"

	"hashtomin/internal/components/hashtomin"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/spill/spool"
	"hashtomin/streaming"
)

// HashToMinBalanced is the paper's Hash-to-Min*. A cluster larger than
// Params.BalanceThreshold keeps its members above v, which spares the reducer
// of its minimum. So the rounds may leave a component as several clusters. Plain
// Hash-to-Min then joins their ids, and three more jobs label their nodes.
var HashToMinBalanced = plan.Algorithm{
	Name:  "hash-to-min-balanced",
	Steps: []*step.Step{balancedStart, balancedRound, clusterIDs, hashtomin.Round, joinClusters, addUpClusters, balancedExport, hashtomin.Export},
	Plan:  planBalanced,
}

const (
	// largeClusters counts the clusters above the threshold.
	largeClusters = "large_clusters"
	// minimaChecksum changes when any min(v) does.
	minimaChecksum = "minima_checksum"
)

func planBalanced(loop plan.Loop) (*plan.Output, error) {
	state, err := runBalancedRounds(loop)
	if err != nil {
		return nil, err
	}
	clusters := plan.From(state)
	if state.Sum(hashtomin.Unsettled) == 0 && state.Sum(largeClusters) == 0 {
		return loop.Run(plan.Job{Step: hashtomin.Export, Reads: clusters})
	}
	ids, err := untilConverged(loop, plan.Job{Step: clusterIDs, Reads: clusters, Keeps: clusters}, hashtomin.Round)
	if err != nil {
		return nil, err
	}
	return exportBalanced(loop, state, ids)
}

// runBalancedRounds stops after a round that lowers no minimum. Minima never
// rise, so there will be one. Should the checksum miss a change, no harm is
// done, since clusterIDs is right for any state.
func runBalancedRounds(loop plan.Loop) (*plan.Output, error) {
	state, err := loop.Run(plan.Job{Step: balancedStart})
	for before := int64(-1); err == nil && state.Sum(hashtomin.Unsettled) > 0 && state.Sum(minimaChecksum) != before; {
		before = state.Sum(minimaChecksum)
		state, err = runRound(loop, balancedRound, state)
	}
	return state, err
}

var balancedStart = &step.Step{
	Name:       "balanced-start",
	About:      "edges to the first state of hash-to-min-balanced",
	ReadsEdges: true,
	Map:        sendEdges(memberTag),
	Reduce:     mergingBalanced(true),
}

var balancedRound = &step.Step{
	Name:   "hash-to-min-balanced",
	About:  "one round of hash-to-min-balanced; repeat it until the counter minima_checksum stays the same",
	Map:    hashing(hashToMinBalanced, balancedTags...),
	Reduce: mergingBalanced(false),
}

// hashToMinBalanced is Hash-to-Min, but in a large cluster v stands in for min(v)
// towards the members u > v.
func hashToMinBalanced(m *mapper, p *pair) {
	if p.is(keptTag) {
		m.link(p.v, p.u)
	} else {
		m.link(p.min, p.u)
	}
}

// mergingBalanced makes the union, and marks what a large cluster keeps.
func mergingBalanced(firstJob bool) func(*step.Task) error {
	return func(t *step.Task) error {
		greater := spool.Spool{Dir: t.Scratch}
		defer greater.Close()
		var nodes, large, checksum int64
		var spoolErr error
		err := merging(func(r *reducer) bool {
			nodes++
			r.firstTag = minimumTag // It tells this state from that of the ids, when they are joined.
			r.unionUpToSelf(firstJob)
			spoolErr = cmp.Or(spoolErr, unionAboveSelf(r, &greater))
			if r.size > t.BalanceThreshold {
				large++
			}
			checksum += int64(uint32(xxh3.Hash(r.min)))
			return hashtomin.IsSettled(r.v, r.min, r.size)
		}, memberTag)(t)
		if firstJob {
			t.Counters.Add(step.InputNodes, nodes)
		}
		t.Counters.Add(largeClusters, large)
		t.Counters.Add(minimaChecksum, checksum)
		return cmp.Or(err, spoolErr)
	}
}

// unionAboveSelf holds the members u > v back until it knows if C(v) is large.
func unionAboveSelf(r *reducer, held *spool.Spool) error {
	size := r.size
	for ; r.at(memberTag) && size <= r.BalanceThreshold; r.next() {
		held.Add(r.u)
		size++
	}
	tag := memberTag
	if size > r.BalanceThreshold {
		tag = keptTag
	}
	err := held.Drain(func(u streaming.Record) { r.write(tag, u) })
	for ; r.at(memberTag); r.next() {
		r.write(keptTag, r.u)
	}
	return err
}

// balancedTags are those of the balanced state.
var balancedTags = [][]byte{minimumTag, memberTag, keptTag}

// clusterIDs starts Hash-to-Min on the ids alone. An id is a node that holds a
// greater node, or is its own minimum; so every min(v) is one.
//
// Take any u < v in C(v). Then u is an id, and is linked here to min(v); and if
// v is an id, so is v. The ids are thus connected just as the nodes are.
var clusterIDs = &step.Step{
	Name:  "balanced-ids",
	About: "the last state of hash-to-min-balanced to a state of hash-to-min over its cluster ids",
	Map: hashing(func(m *mapper, p *pair) {
		if less(p.v, p.u) {
			m.link(p.min, p.v)
		} else if less(p.u, p.v) || p.isMinimum() {
			m.link(p.min, p.u)
		}
	}, balancedTags...),
	Reduce: merging(func(r *reducer) bool {
		r.unionWithSelf()
		return hashtomin.IsSettled(r.v, r.min, r.size)
	}, memberTag),
}
