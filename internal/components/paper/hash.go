package paper

import (
	"bytes"

	"hashtomin/internal/graph"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
)

// mapper is what a hashing function sends its messages with.
type mapper struct {
	*step.Task
	linked  recent
	message []byte
}

// hashing makes a map function of a hashing function for state of the given kinds.
func hashing(kinds string, hash func(*mapper, *pair)) func(*step.Task) error {
	return func(t *step.Task) error {
		m, p := &mapper{Task: t, linked: recent{budget: t.Budget}}, &pair{}
		for t.In.Next() {
			if !p.read(t.In.Record(), kinds) {
				t.In.Fail(step.ErrForeign)
				break
			}
			hash(m, p)
		}
		return nil
	}
}

// send tells v of u.
func (m *mapper) send(v []byte, kind string, u []byte) {
	m.message = append(append(append(m.message[:0], v...), '\t', kind[0], '\t'), u...)
	m.Out.Write(m.message)
}

// link sends u to v and v to u as members, unless it has lately done so.
func (m *mapper) link(v, u []byte) {
	if m.linked.repeats(v, u) {
		return
	}
	m.send(v, member, u)
	if !bytes.Equal(v, u) {
		m.send(u, member, v)
	}
}

// sendEdges makes the map function that tells each end of an edge of the other.
func sendEdges(kind string) func(*step.Task) error {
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
					m.send(v, member, v)
				} else {
					m.send(v, kind, u)
					m.send(u, kind, v)
				}
			}
			return nil
		})
	}
}
