package paper

import (
	"cmp"

	"github.com/zeebo/xxh3"

	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/spill/spool"
	"hashtomin/streaming"
)

// HashToMinBalanced is the paper's Hash-to-Min*. A cluster larger than
// Params.BalanceThreshold keeps its members above v, which spares the reducer
// of its minimum. So a component comes to rest as several clusters. Plain
// Hash-to-Min then joins their ids, and the export hands the outcome down.
var HashToMinBalanced = plan.Algorithm{
	Name:  "hash-to-min-balanced",
	Steps: []*step.Step{balancedStart, balancedRound, clusterIDs, hashToMinRound, joinClusters, addUpClusters, balancedExport, export},
	Plan:  planBalanced,
}

const (
	// largeClusters counts the clusters above the threshold.
	largeClusters = "large_clusters"
	// minimaChecksum changes when any min(v) does.
	minimaChecksum = "minima_checksum"
)

func planBalanced(loop plan.Loop) (*plan.Output, error) {
	state, err := untilRest(loop)
	if err != nil {
		return nil, err
	}
	clusters := plan.From(state)
	if state.Sum(unsettled) == 0 && state.Sum(largeClusters) == 0 {
		return loop.Run(plan.Job{Step: export, Reads: clusters})
	}
	ids, err := untilSettled(loop, plan.Job{Step: clusterIDs, Reads: clusters, Keeps: clusters}, hashToMinRound)
	if err != nil {
		return nil, err
	}
	return handDown(loop, state, ids)
}

// untilRest runs balanced rounds until one lowers no minimum. Minima never
// rise, so that comes; and clusterIDs is right for any state, so it does no
// harm if it comes early.
func untilRest(loop plan.Loop) (*plan.Output, error) {
	state, err := loop.Run(plan.Job{Step: balancedStart})
	for before := int64(-1); err == nil && state.Sum(unsettled) > 0 && state.Sum(minimaChecksum) != before; {
		before = state.Sum(minimaChecksum)
		state, err = runRound(loop, balancedRound, state)
	}
	return state, err
}

var balancedStart = &step.Step{
	Name:       "balanced-start",
	About:      "edges to the first state of hash-to-min-balanced",
	ReadsEdges: true,
	Map:        sendEdges(member),
	Reduce:     mergingBalanced(true),
}

var balancedRound = &step.Step{
	Name:   "hash-to-min-balanced",
	About:  "one round of hash-to-min-balanced; repeat it until the counter minima_checksum stays the same",
	Map:    hashing(head+member+kept, hashToMinBalanced),
	Reduce: mergingBalanced(false),
}

// hashToMinBalanced is hashToMin, but in a large cluster v stands in for min(v)
// towards the members u > v.
func hashToMinBalanced(m *mapper, p *pair) {
	if p.kind == kept {
		m.link(p.v, p.u)
	} else {
		hashToMin(m, p)
	}
}

// mergingBalanced makes the union, and marks what a large cluster keeps.
func mergingBalanced(withSelf bool) func(*step.Task) error {
	return func(t *step.Task) error {
		greater := spool.Spool{Dir: t.Scratch}
		defer greater.Close()
		var large, checksum int64
		var spoolErr error
		err := merging(member, func(r *reducer) bool {
			r.minKind = head // It tells this state from that of the ids, when they are joined.
			r.unionUpToSelf(withSelf)
			spoolErr = cmp.Or(spoolErr, unionAboveSelf(r, &greater))
			if r.size > t.BalanceThreshold {
				large++
			}
			checksum += int64(uint32(xxh3.Hash(r.min)))
			return settledAtMin(r)
		})(t)
		t.Counters.Add(largeClusters, large)
		t.Counters.Add(minimaChecksum, checksum)
		return cmp.Or(err, spoolErr)
	}
}

// unionAboveSelf holds the members u > v back until it knows if C(v) is large.
func unionAboveSelf(r *reducer, held *spool.Spool) error {
	size := r.size
	for ; r.kind == member && size <= r.BalanceThreshold; r.next() {
		held.Add(r.u)
		size++
	}
	kind := member
	if size > r.BalanceThreshold {
		kind = kept
	}
	err := held.Drain(func(u streaming.Record) { r.write(kind, u) })
	for ; r.kind == member; r.next() {
		r.write(kept, r.u)
	}
	return err
}

// clusterIDs starts Hash-to-Min on the ids alone. An id is a node that holds a
// greater node, or is its own minimum; so every min(v) is one.
//
// Take any u < v in C(v). Then u is an id, and is linked here to min(v); and if
// v is an id, so is v. The ids are thus connected just as the nodes are.
var clusterIDs = &step.Step{
	Name:  "balanced-ids",
	About: "the last state of hash-to-min-balanced to a state of hash-to-min over its cluster ids",
	Map: hashing(head+member+kept, func(m *mapper, p *pair) {
		if less(p.v, p.u) {
			m.link(p.min, p.v)
		} else if less(p.u, p.v) || p.isMinimum() {
			m.link(p.min, p.u)
		}
	}),
	Reduce: start.Reduce,
}
