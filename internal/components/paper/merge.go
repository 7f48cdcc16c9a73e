package paper

import (
	"bytes"

	"hashtomin/internal/components/hashtomin"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/streaming"
)

// reducer stands at one node v. A merging function reads v's distinct messages
// from it in order, and writes the new C(v) with it.
type reducer struct {
	*step.Task
	v []byte
	// tag and u are the current message. After v's last, tag is nil.
	tag, u []byte
	// min and size describe C(v) as written so far.
	min  []byte
	size int64

	// tags are those that a message may have, and firstTag is the one that min(v) is written with.
	tags     [][]byte
	firstTag []byte
	messages *streaming.Groups
}

func newReducer(t *step.Task, tags ...[]byte) *reducer {
	return &reducer{Task: t, tags: tags, firstTag: memberTag, messages: streaming.NewGroups(t.In)}
}

// merging makes a reduce function of a merging function, for messages with the
// given tags. That function returns false if its node calls for another round.
func merging(merge func(*reducer) (converged bool), tags ...[]byte) func(*step.Task) error {
	return func(t *step.Task) error {
		r := newReducer(t, tags...)
		var pairs, unsettled int64
		for r.nextNode() {
			if !merge(r) {
				unsettled++
			}
			pairs += r.size
		}
		t.Counters.Add(hashtomin.StatePairs, pairs)
		t.Counters.Add(hashtomin.Unsettled, unsettled)
		return nil
	}
}

// mergingFirst is merging for the job that reads the edges, which also counts their nodes.
func mergingFirst(merge func(*reducer) (converged bool), tags ...[]byte) func(*step.Task) error {
	return func(t *step.Task) error {
		var nodes int64
		err := merging(func(r *reducer) bool {
			nodes++
			return merge(r)
		}, tags...)(t)
		t.Counters.Add(step.InputNodes, nodes)
		return err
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
	return r.tag != nil
}

// next moves to v's next message.
func (r *reducer) next() {
	if !r.messages.NextDistinct() {
		r.tag = nil
		return
	}
	r.tag, r.u = cutTag(r.messages.Value(), r.tags)
	if r.tag == nil {
		r.In.Fail(step.ErrForeign)
	}
}

// at reports whether there is a current message, and it has the given tag.
func (r *reducer) at(tag []byte) bool { return r.tag != nil && r.tag[0] == tag[0] }

// begin starts C(v) with its minimum.
func (r *reducer) begin(minimum []byte) {
	r.min = append(r.min[:0], minimum...)
	r.write(r.firstTag, r.min)
}

// write adds a record to the state of v.
func (r *reducer) write(tag, u []byte) {
	r.Out.Write(r.v, r.min, tag, u)
	if !bytes.Equal(tag, neighbourTag) {
		r.size++
	}
}

// unionWithSelf makes C(v) of v and the members that v was sent.
func (r *reducer) unionWithSelf() {
	r.unionUpToSelf(true)
	r.copyAll(memberTag)
}

// unionUpToSelf begins a union, and stops at the first member above both v and the minimum.
func (r *reducer) unionUpToSelf(withSelf bool) {
	if withSelf && (!r.at(memberTag) || less(r.v, r.u)) {
		r.begin(r.v)
		return
	}
	r.begin(r.u)
	for r.next(); r.at(memberTag) && less(r.u, r.v); r.next() {
		r.write(memberTag, r.u)
	}
	if r.at(memberTag) && bytes.Equal(r.u, r.v) {
		r.write(memberTag, r.v)
		r.next()
	} else if withSelf && less(r.min, r.v) {
		r.write(memberTag, r.v)
	}
}

// copyAll writes the messages with one tag as they are.
func (r *reducer) copyAll(tag []byte) {
	for ; r.at(tag); r.next() {
		r.write(tag, r.u)
	}
}

func (r *reducer) skipAll(tag []byte) {
	for r.at(tag) {
		r.next()
	}
}
