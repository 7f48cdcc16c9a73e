// Package why finds a shortest chain of edges between two nodes, in a graph of
// any size and within a memory budget.
//
// It is the external breadth-first search of Munagala and Ranade. Each level
// is a sorted run in a scratch file. In an undirected graph a level's
// neighbours are new unless they lie in that level or the one before, so a
// merge with those two replaces the set of visited nodes.
package why

import (
	"context"
	"errors"
	"fmt"

	"hashtomin/internal/graph"
)

// ErrNoChain matches the error that says why two nodes are not connected.
var ErrNoChain = errors.New("no chain of edges")

// Question asks what joins two nodes.
type Question struct {
	From, To string
	// Edges opens the input, once for each pass. Without weights, all edges are equally close.
	Edges func() graph.Edges
	// Similarity says that larger weights are closer.
	Similarity bool
	// Threshold, if set, leaves out the edges beyond it.
	Threshold *float64

	// Budget is the bytes that tables and sorting may take.
	Budget int64
	// Scratch is a local directory for temporary files; empty means the system's.
	Scratch string
}

// Link is an input edge, turned to point along the chain.
type Link struct {
	From, To string
	Weight   float64
	// Weakest marks the least close link, and any that tie with it.
	Weakest bool
}

// Answer calls visit with each link from q.From to q.To, and returns the
// totals of the input. Of the chains with the fewest links, it gives one whose
// weakest link is the closest. A node's chain to itself has no links.
func Answer(ctx context.Context, q Question, visit func(Link) error) (graph.Totals, error) {
	s, err := newSearch(ctx, q)
	if err != nil {
		return graph.Totals{}, err
	}
	defer s.close()
	// The search starts at the far end, so that its pointers lead forward.
	first, err := s.reach(q.To, q.From)
	if err != nil {
		return s.graph.totals, err
	}
	for here := first; here.via != noLink; {
		next, err := s.visitAt(here.parent)
		if err != nil {
			return s.graph.totals, err
		}
		link := Link{string(here.id), string(next.id), q.weight(here.via), here.via == first.weakest}
		if err := visit(link); err != nil {
			return s.graph.totals, err
		}
		here = next
	}
	return s.graph.totals, nil
}

func (q Question) noChain(format string, args ...any) error {
	return fmt.Errorf("%w joins %q and %q: %s", ErrNoChain, q.From, q.To, fmt.Sprintf(format, args...))
}
