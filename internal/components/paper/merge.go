package paper

import (
	"bytes"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/streaming"
)

// reducer stands at one node v. A merging function reads v's distinct messages
// from it in order, and writes the new C(v) with it.
type reducer struct {
	*step.Task
	v []byte
	// kind and u are the current message. After v's last, kind is empty.
	kind string
	u    []byte
	// min and size describe C(v) as written so far.
	min  []byte
	size int64

	kinds    string
	minKind  string
	messages *streaming.Groups
	record   []byte // starts with v and min
}

func newReducer(t *step.Task, kinds string) *reducer {
	return &reducer{Task: t, kinds: kinds, minKind: member, messages: streaming.NewGroups(t.In)}
}

// merging makes a reduce function of a merging function for messages of the
// given kinds. That function reports whether its node is settled.
func merging(kinds string, merge func(*reducer) (settled bool)) func(*step.Task) error {
	return func(t *step.Task) error {
		r := newReducer(t, kinds)
		var pairs, restless int64
		for r.nextNode() {
			if !merge(r) {
				restless++
			}
			pairs += r.size
		}
		t.Counters.Add(statePairs, pairs)
		t.Counters.Add(unsettled, restless)
		return nil
	}
}

func (r *reducer) nextNode() bool {
	if !r.messages.Next() {
		return false
	}
	r.v, r.size = r.messages.Key(), 0
	if len(r.v) <= node.HashLength {
		r.In.Fail(step.ErrForeign)
		return false
	}
	r.next()
	return r.kind != ""
}

// next moves to v's next message.
func (r *reducer) next() {
	if !r.messages.NextDistinct() {
		r.kind = ""
	} else if r.kind, r.u = cutKind(r.messages.Value(), r.kinds); r.kind == "" {
		r.In.Fail(step.ErrForeign)
	}
}

// begin starts C(v) with its minimum.
func (r *reducer) begin(minimum []byte) {
	r.min = append(r.min[:0], minimum...)
	r.record = append(append(append(append(r.record[:0], r.v...), '\t'), r.min...), '\t')
	r.write(r.minKind, r.min)
}

// write adds a record to the state of v.
func (r *reducer) write(kind string, u []byte) {
	head := len(r.record)
	r.record = append(append(r.record, kind[0], '\t'), u...)
	r.Out.Write(r.record)
	r.record = r.record[:head]
	if kind != neighbour {
		r.size++
	}
}

// union makes C(v) of the members that v was sent.
func (r *reducer) union() {
	r.begin(r.u)
	r.next()
	r.copyAll(member)
}

// unionWithSelf is union, and adds v.
func (r *reducer) unionWithSelf() {
	r.unionUpToSelf(true)
	r.copyAll(member)
}

// unionUpToSelf begins a union, and stops at the first member above both v and the minimum.
func (r *reducer) unionUpToSelf(withSelf bool) {
	if withSelf && (r.kind != member || less(r.v, r.u)) {
		r.begin(r.v)
		return
	}
	r.begin(r.u)
	for r.next(); r.kind == member && less(r.u, r.v); r.next() {
		r.write(member, r.u)
	}
	if r.kind == member && bytes.Equal(r.u, r.v) {
		r.write(member, r.v)
		r.next()
	} else if withSelf && less(r.min, r.v) {
		r.write(member, r.v)
	}
}

// copyAll writes the messages of one kind as they are.
func (r *reducer) copyAll(kind string) {
	for ; r.kind == kind; r.next() {
		r.write(kind, r.u)
	}
}

func (r *reducer) skipAll(kind string) {
	for r.kind == kind {
		r.next()
	}
}
