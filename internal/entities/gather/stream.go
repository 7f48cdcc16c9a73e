package gather

import (
	"bytes"
	"cmp"
	"iter"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/streaming"
)

// Step returns a step that reads the output of [Run], and shows each component to a visitor.
func Step(name, about string, kind VisitorKind) *step.Step {
	return &step.Step{Name: name, About: about, Map: step.Pass, Reduce: func(t *step.Task) error {
		visitor := kind.New(t)
		err := visitGroups(t, visitor, kind.NodeBytes(t.Params))
		return cmp.Or(err, visitor.Close())
	}}
}

func visitGroups(t *step.Task, visitor Visitor, nodeBytes int64) error {
	c := newComponent(t.Budget-Spare(t), nodeBytes)
	defer c.free()
	g := &group{Groups: streaming.NewGroups(t.In), in: t.In}
	c.Apart, c.Edges = g.pairsWithin(c, apartTag), g.pairsWithin(c, edgeTag)
	for g.Next() {
		c.clear()
		c.Label = g.Key()
		g.advance()
		if !g.at(memberTag) {
			return step.ErrForeign
		}
		size := step.Count(g.last)
		for g.at(memberTag) && c.fits(size, int64(len(c.keys)+len(g.field))) {
			c.add(g.field)
			g.advance()
		}
		var err error
		switch {
		case g.at(memberTag):
			err = visitor.VisitLarge(&Large{Label: c.Label, Nodes: size, task: t, begun: c, rest: g})
		case int64(c.Len()) != size:
			err = step.ErrForeign
		default:
			err = visitor.Visit(c)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// group reads a component's records, and shows the one that it is at.
type group struct {
	*streaming.Groups
	in *streaming.Reader
	// tag is nil after the last record.
	tag, field, last []byte
}

func (g *group) at(tag []byte) bool { return bytes.Equal(g.tag, tag) }

func (g *group) advance() {
	g.tag = nil
	if !g.NextValue() {
		return
	}
	g.tag, g.field, g.last = g.Value().Cut2()
	isSound := node.IsRank
	if g.at(memberTag) {
		isSound = node.IsKey
	}
	if !isSound(g.field) {
		g.tag = nil
		g.in.Fail(step.ErrForeign)
	}
}

// pairsWithin reads the pairs of one tag whose ends are both members.
func (g *group) pairsWithin(c *Component, tag []byte) iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		for ; g.at(tag); g.advance() {
			distance, smaller, larger := node.SplitRank(g.field)
			a, hasA := c.find(smaller)
			b, hasB := c.find(larger)
			if hasA && hasB && !yield(Edge{Distance: distance, A: a, B: b}) {
				return
			}
		}
	}
}
