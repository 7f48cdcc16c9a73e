// Package verify checks a result against its input. It shares no
// code with the algorithms, not even the order of ids.
//
// A result that is too large for memory is checked a share at a time, with a
// pass over the input for each share. Only the ids of one component must fit.
package verify

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"

	"hashtomin/internal/graph"
	"hashtomin/internal/storage"
)

// ErrWrong matches the error that describes a result's first fault.
var ErrWrong = errors.New("the result is wrong")

func wrongf(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrWrong, fmt.Sprintf(format, args...))
}

// Claim is a result and the graph that it is said to describe.
type Claim struct {
	Files storage.FS
	// Result lists the result's files, each tsv or csv.
	Result []storage.Entry
	// Thresholds are those of the label columns, if the result is of cluster.
	// Column is the one to check, from 0.
	Thresholds []float64
	Column     int
	// Edges opens the edges that join in that column, once for each pass.
	Edges func() graph.Edges
	// Previous opens the labels of an earlier result, and Scores the numbers
	// for --prefer, both as links. Either may be nil.
	Previous, Scores func() graph.Edges
}

// Summary describes a result that is right.
type Summary struct {
	Nodes, Components int64
	// Passes counts how often the input was read.
	Passes int
	Input  graph.Totals
}

// Check proves a claim with tables of at most budget bytes:
//
//   - the result lists each node of the input once, and nothing else;
//   - the two ends of an edge have one label, so no component is split;
//   - edges lead from each node to its label, so no two are merged;
//   - no node has a better claim than its label: as an earlier label, by its
//     score, or else by being the smaller id.
func Check(ctx context.Context, claim Claim, budget int64) (Summary, error) {
	var summary Summary
	planner := newPlanner()
	if claim.hasRanks() {
		planner.extra = rankBytes
	}
	err := claim.eachRow(ctx, func(id, label []byte) error {
		if !claim.hasRanks() && precedes(id, label) {
			return wrongf("%q has the label %q, which is not the smallest id of its component (give verify any --previous or --prefer of the run)", id, label)
		}
		summary.Nodes++
		if string(id) == string(label) {
			summary.Components++
		}
		planner.add(id, label)
		return nil
	})
	if err != nil {
		return summary, err
	}
	shares, err := planner.divide(budget)
	if err != nil {
		return summary, err
	}
	for _, share := range shares {
		if summary.Passes > 0 {
			debug.FreeOSMemory() // Or the last share's table would count twice.
		}
		summary.Input, err = claim.checkShare(ctx, share)
		if err != nil {
			return summary, err
		}
		summary.Passes++
	}
	return summary, nil
}

// end is one end of an edge.
type end struct {
	id   []byte
	node node
}

// check is a part of the proof, for the nodes in one table.
type check interface {
	edge(source, target end) error
	finish() error
}

func (c Claim) checkShare(ctx context.Context, s share) (graph.Totals, error) {
	nodes := newTable(s.size)
	err := c.eachRow(ctx, func(id, label []byte) error {
		if s.holds(id, label) {
			return nodes.add(id)
		}
		return nil
	})
	if err != nil {
		return graph.Totals{}, err
	}

	var checks []check
	if s.by != byLabel {
		checks = append(checks, newRollCall(nodes, s))
	}
	if s.by != byID {
		links := newLinks(nodes)
		err := c.eachRow(ctx, func(id, label []byte) error {
			if s.holds(id, label) {
				return links.label(id, label)
			}
			return nil
		})
		if err != nil {
			return graph.Totals{}, err
		}
		checks = append(checks, links)
		if c.hasRanks() {
			ranks, err := c.readRanks(ctx, links)
			if err != nil {
				return graph.Totals{}, err
			}
			checks = append(checks, ranks)
		}
	}

	edges := c.Edges()
	defer edges.Close()
	err = showEdges(ctx, edges, nodes, checks)
	for i := 0; err == nil && i < len(checks); i++ {
		err = checks[i].finish()
	}
	return edges.Totals(), err
}

// endsAtOnce are looked up together, so that their waits for memory overlap.
const endsAtOnce = 256

func showEdges(ctx context.Context, edges graph.Edges, nodes *table, checks []check) error {
	ends := make([]end, endsAtOnce)
	for ctx.Err() == nil {
		batch, err := edges.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		for ids := range slices.Chunk(batch.Ends, endsAtOnce) {
			ends = ends[:len(ids)]
			for i, id := range ids {
				ends[i].id = batch.Append(ends[i].id[:0], id)
			}
			nodes.findAll(ends)
			if err := showEnds(ends, checks); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

func showEnds(ends []end, checks []check) error {
	for i := 0; i < len(ends); i += 2 {
		for _, check := range checks {
			if err := check.edge(ends[i], ends[i+1]); err != nil {
				return err
			}
		}
	}
	return nil
}
