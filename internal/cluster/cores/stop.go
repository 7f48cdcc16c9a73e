package cores

import (
	"bytes"
	"slices"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/streaming"
)

// mostCopiedEntries bounds what a node sends in spare copies of its list, which
// for a hub would be the square of its degree.
const mostCopiedEntries = 1 << 16

var initialize = &step.Step{
	Name:   "cores-start",
	About:  "adjacency lists to the first sets: each node with its neighbours",
	Map:    passing(listTag),
	Reduce: func(t *step.Task) error { return checkNodes(t, true) },
}

// stopStep is algorithm 5. Its mapper also hashes the sets, so that a node can
// withdraw from all of them if it is finished, or else add its list.
func stopStep(s strategy) *step.Step {
	return &step.Step{
		Name:  "cores-stop-" + s.name,
		About: "the stop check on a growth job and its input; grow again until the counter open_nodes is 0",
		Map: func(t *step.Task) error {
			send := func(u, to []byte) { t.Out.Write(u, hashedTag, to) }
			for t.In.Next() {
				switch _, tag, rest := t.In.Record().Cut2(); string(tag) {
				case string(labelsTag), string(listTag):
					t.Out.Write(t.In.Record())
				case string(memberTag):
				default:
					if !bytes.Equal(tag, setTag) || !s.hash(rest, send) {
						t.In.Fail(step.ErrForeign)
					}
				}
			}
			return nil
		},
		Reduce: func(t *step.Task) error { return checkNodes(t, false) },
	}
}

// checker is the stop check's reducer, at one node v.
type checker struct {
	*step.Task
	v                    []byte
	finished, pastCutoff bool

	list   []streaming.Record
	held   int64
	copies int
}

// checkNodes need not look for a node's largest core: that is finished if any
// of its cores is, and splits into the same clusters.
func checkNodes(t *step.Task, first bool) error {
	var open int64
	c := &checker{}
	for nodes := streaming.NewGroups(t.In); nodes.Next(); {
		*c = checker{Task: t, v: nodes.Key(), list: c.list[:0]}
		for nodes.NextDistinct() {
			if !node.IsHashed(c.v) || !c.take(nodes.Value().Cut()) {
				return step.ErrForeign
			}
			if c.held > t.Budget {
				return tooManyNeighbours(c.v, len(c.list))
			}
		}
		if c.finished {
			continue
		}
		open++
		if first {
			c.joinNeighbours()
		}
	}
	t.Counters.Add(openNodes, open)
	return nil
}

func (c *checker) take(tag []byte, fields streaming.Record) (valid bool) {
	switch string(tag) {
	case string(labelsTag):
		// Equal labels come as one record, and no two can differ.
		valid, c.finished, c.pastCutoff = !c.finished, true, true
		c.Out.Write(c.v, labelsTag, fields)
		return valid
	case string(listTag):
		return c.takeEntry(fields)
	case string(hashedTag):
		if !c.finished {
			c.join(fields)
		}
		return c.pastCutoff && node.IsHashed(fields)
	}
	return false
}

// takeEntry keeps the list up to its first cutoff. Each edge past that
// becomes a cutoff for its other end.
func (c *checker) takeEntry(fields streaming.Record) (valid bool) {
	e, valid := readEntry(fields)
	switch {
	case !c.pastCutoff:
		c.Out.Write(c.v, listTag, fields)
		c.list, c.pastCutoff = append(c.list, slices.Clone(fields)), e.isCutoff()
		c.held += entryBytes + int64(len(fields))
	case !e.isCutoff() && c.Rule.HasSize():
		c.Out.Write(e.to, listTag, e.rank)
	}
	return valid
}

// joinNeighbours starts C(v) as v and its neighbours.
func (c *checker) joinNeighbours() {
	hosts := [][]byte{c.v}
	for _, fields := range c.list {
		if _, u := fields.Cut(); len(u) > 0 {
			hosts = append(hosts, u)
		}
	}
	slices.SortFunc(hosts, bytes.Compare)
	for _, w := range hosts {
		c.join(w)
	}
}

// join puts v in C(w), for each w from the smallest up.
//
// The smallest always gets the list, since a whole component meets there in the
// end. Spare copies only let a size rule finish cores sooner.
func (c *checker) join(w []byte) {
	if c.copies > 0 && (!c.Rule.HasSize() || c.copies*len(c.list) > mostCopiedEntries) {
		c.Out.Write(w, memberTag, c.v)
		return
	}
	c.copies++
	for _, fields := range c.list {
		c.Out.Write(w, memberTag, c.v, fields)
	}
}
