package paper

import (
	"bytes"

	"hashtomin/internal/components/hashtomin"
	"hashtomin/internal/graph"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
)

// mapper is what a hashing function sends its messages with.
type mapper struct {
	*step.Task
	linked *hashtomin.RepeatFilter
}

// hashing makes a map function of a hashing function, for state with the given tags.
func hashing(hash func(*mapper, *pair), tags ...[]byte) func(*step.Task) error {
	return func(t *step.Task) error {
		m, p := &mapper{Task: t, linked: hashtomin.NewRepeatFilter(t.Budget)}, &pair{}
		for t.In.Next() {
			if !p.read(t.In.Record(), tags) {
				t.In.Fail(step.ErrForeign)
				break
			}
			hash(m, p)
		}
		return nil
	}
}

// send tells v of u.
func (m *mapper) send(v, tag, u []byte) { m.Out.Write(v, tag, u) }

// link sends u to v and v to u as members, unless it has lately done so.
func (m *mapper) link(v, u []byte) {
	if !m.linked.Add(v, u) {
		return
	}
	m.send(v, memberTag, u)
	if !bytes.Equal(v, u) {
		m.send(u, memberTag, v)
	}
}

// sendEdges makes the map function that tells each end of an edge of the other.
func sendEdges(tag []byte) func(*step.Task) error {
	return func(t *step.Task) error {
		m := &mapper{Task: t}
		var id, v, u []byte
		return t.EachBatch(func(batch *graph.Batch) error {
			for i := 0; i < len(batch.Ends); i += 2 {
				id = batch.Append(id[:0], batch.Ends[i])
				v = node.AppendHashed(v[:0], id, t.Seed)
				id = batch.Append(id[:0], batch.Ends[i+1])
				u = node.AppendHashed(u[:0], id, t.Seed)
				if bytes.Equal(v, u) {
					m.send(v, memberTag, v)
				} else {
					m.send(v, tag, u)
					m.send(u, tag, v)
				}
			}
			return nil
		})
	}
}
