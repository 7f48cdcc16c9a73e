package contract

import (
	"bytes"
	"strconv"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/spill/offheap"
	"hashtomin/streaming"
)

var start = &step.Step{
	Name:       "auto-start",
	About:      "edges to auto's state: the first contraction",
	ReadsEdges: true,
	Map:        contractEdges,
	Reduce:     func(t *step.Task) error { return retireNodes(t, true) },
}

var round = &step.Step{
	Name:  "auto-contract",
	About: "one more contraction of auto's state",
	Map: func(t *step.Task) error {
		return contractState(t, func(key, kind, rider []byte) {
			if !t.SetAside || kind[0] != finishedKind[0] {
				t.Out.Write(key, riderKind, rider)
			}
		})
	},
	Reduce: func(t *step.Task) error { return retireNodes(t, false) },
}

// proxyMark starts a proxy's name, and no hashed key.
const proxyMark = '~'

// retirer replaces each node of a graph by its labels.
type retirer struct {
	*step.Task
	labels *contraction
	seats  []seat // for each node of labels
	crowd  int64

	job, first, proxy []byte

	live, own, roots amount
	finished         int64
}

// seat is where this reducer sends the riders of a label. Past a crowd, they go
// to a proxy: a new node, with an edge to the label, whose name leads back to
// this reducer. So a giant component stays spread over all reducers.
type seat struct {
	riders uint32
	proxy  uint32 // 0 if there is none; a proxy is never the first node
}

const seatBytes = 8

// retireNodes is a round's reduce function. In the first, a node is its own rider.
func retireNodes(t *step.Task, firstRound bool) error {
	r := &retirer{Task: t, crowd: t.BalanceThreshold, job: strconv.AppendInt(nil, int64(t.Job), 10)}
	if firstRound {
		r.crowd = 2 * int64(t.Reducers)
	}
	r.labels = newContraction(t, seatBytes, r.writeEdge)
	defer r.labels.Free()
	r.seats = offheap.Make[seat](r.labels.Capacity())
	defer offheap.Free(&r.seats)

	for nodes := streaming.NewGroups(t.In); nodes.Next(); {
		if err := r.retire(nodes, firstRound); err != nil {
			return err
		}
	}
	r.flush()
	r.live.report(t.Counters, liveNodes, liveNodeBytes)
	r.own.report(t.Counters, labelNodes, labelBytes)
	r.roots.report(t.Counters, rootNodes, rootBytes)
	t.Counters.Add(plan.FinishedNodes, r.finished)
	return nil
}

func (r *retirer) retire(group *streaming.Groups, ownRider bool) error {
	key, first := group.Key(), uint32(0)
	r.first = r.first[:0]
	for group.NextDistinct() {
		switch kind, value := group.Value().Cut(); {
		case bytes.Equal(kind, labelKind) && len(value) > 0:
			first = r.takeLabel(key, value, first)
		case !bytes.Equal(kind, riderKind) || !node.IsKey(value):
			return step.ErrForeign
		case len(r.first) > 0:
			r.Out.Write(r.destination(first, value), r.job, value)
		default:
			r.Out.Write(key, finishedKind, value)
			r.finished++
		}
	}
	if ownRider {
		if !node.IsHashed(key) {
			return step.ErrForeign
		}
		r.Out.Write(r.destination(first, node.KeyOf(key)), r.job, node.KeyOf(key))
	}
	if r.labels.Full() {
		r.flush()
	}
	return nil
}

// takeLabel joins a label with its node's first, and returns the number of that.
func (r *retirer) takeLabel(key, label []byte, first uint32) uint32 {
	if bytes.Equal(key, label) {
		r.own.add(key)
	}
	if len(r.first) == 0 {
		r.live.add(key)
		r.first = append(r.first, label...)
		return r.labels.Add(label)
	}
	if r.labels.Sets.Union(first, r.labels.Add(label)); r.labels.Full() {
		r.flush()
		return r.labels.Add(r.first)
	}
	return first
}

// destination returns the node that a rider of a label moves to.
func (r *retirer) destination(label uint32, rider []byte) []byte {
	seat := &r.seats[label]
	if int64(seat.riders) < r.crowd {
		seat.riders++
		return r.first
	}
	if seat.proxy == 0 {
		seat.proxy = r.labels.Add(r.nameProxy(rider))
		r.labels.Sets.Union(label, seat.proxy)
	}
	return r.labels.Text(seat.proxy)
}

// nameProxy takes its name from a rider, which no other proxy can have.
func (r *retirer) nameProxy(rider []byte) []byte {
	for try := uint64(0); ; try++ {
		r.proxy = node.AppendHashed(append(r.proxy[:0], proxyMark), rider, try)
		if streaming.Partition(r.proxy, r.Reducers) == r.Partition {
			return r.proxy
		}
	}
}

func (r *retirer) flush() {
	clear(r.seats[:r.labels.Len()])
	r.labels.flush()
}

func (r *retirer) writeEdge(member, label []byte, alone bool) {
	if !bytes.Equal(member, label) {
		r.Out.Write(member, edgeKind, label)
	} else if !alone {
		r.roots.add(label)
	}
}
