package cores

import (
	"bytes"
	"slices"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/streaming"
)

// mostCopiedLines bounds what a node sends in spare copies of its card, which
// for a hub would be the square of its degree.
const mostCopiedLines = 1 << 16

var initialize = &step.Step{
	Name:   "cores-start",
	About:  "cards to the first sets: each node with its neighbours",
	Map:    passing(cardKind),
	Reduce: func(t *step.Task) error { return checkNodes(t, true) },
}

// stopStep is algorithm 5. Its mapper also hashes the sets, so that a node can
// withdraw from all of them if it is finished, or else add its card.
func stopStep(s strategy) *step.Step {
	return &step.Step{
		Name:  "cores-stop-" + s.name,
		About: "the stop check on a growth job and its input; grow again until the counter open_nodes is 0",
		Map: func(t *step.Task) error {
			send := func(u, to []byte) { t.Out.Write(u, hashedKind, to) }
			for t.In.Next() {
				switch _, kind, rest := t.In.Record().Cut2(); string(kind) {
				case string(verdictKind), string(cardKind):
					t.Out.Write(t.In.Record())
				case string(memberKind):
				default:
					if !bytes.Equal(kind, setKind) || !s.hash(rest, send) {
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
	v                []byte
	finished, walled bool

	card   []streaming.Record
	held   int64
	copies int
}

// checkNodes need not look for a node's largest core: that is finished if any
// of its cores is, and splits into the same clusters.
func checkNodes(t *step.Task, first bool) error {
	var open int64
	c := &checker{}
	for nodes := streaming.NewGroups(t.In); nodes.Next(); {
		*c = checker{Task: t, v: nodes.Key(), card: c.card[:0]}
		for nodes.NextDistinct() {
			if !node.IsHashed(c.v) || !c.take(nodes.Value().Cut()) {
				return step.ErrForeign
			}
			if c.held > t.Budget {
				return tooManyNeighbours(c.v, len(c.card))
			}
		}
		if c.finished {
			continue
		}
		if open++; first {
			c.joinNeighbours()
		}
	}
	t.Counters.Add(openNodes, open)
	return nil
}

func (c *checker) take(kind []byte, fields streaming.Record) (sound bool) {
	switch string(kind) {
	case string(verdictKind):
		// Equal verdicts come as one, and no two can differ.
		sound, c.finished, c.walled = !c.finished, true, true
		c.Out.Write(c.v, verdictKind, fields)
		return sound
	case string(cardKind):
		return c.takeLine(fields)
	case string(hashedKind):
		if !c.finished {
			c.join(fields)
		}
		return c.walled && node.IsHashed(fields)
	}
	return false
}

// takeLine keeps the card up to its first wall, and passes that wall on along
// the edges behind it.
func (c *checker) takeLine(fields streaming.Record) (sound bool) {
	l, sound := readLine(fields)
	switch {
	case !c.walled:
		c.Out.Write(c.v, cardKind, fields)
		c.card, c.walled = append(c.card, slices.Clone(fields)), l.isWall()
		c.held += lineBytes + int64(len(fields))
	case !l.isWall() && c.Rule.HasSize():
		c.Out.Write(l.to, cardKind, l.rank)
	}
	return sound
}

// joinNeighbours starts C(v) as v and its neighbours.
func (c *checker) joinNeighbours() {
	hosts := [][]byte{c.v}
	for _, fields := range c.card {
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
// The smallest always gets the card, since a whole component meets there in the
// end. Spare copies only let a size rule finish cores sooner.
func (c *checker) join(w []byte) {
	if c.copies > 0 && (!c.Rule.HasSize() || c.copies*len(c.card) > mostCopiedLines) {
		c.Out.Write(w, memberKind, c.v)
		return
	}
	c.copies++
	for _, fields := range c.card {
		c.Out.Write(w, memberKind, c.v, fields)
	}
}
