package verify

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"math/big"
	"strconv"

	"hashtomin/internal/graph"
	"hashtomin/internal/input/dialect"
)

// rank is what may make a node the label in place of the smallest id.
type rank struct {
	// followers counts the nodes that it labelled in the previous result.
	followers int64
	// score is its greatest, or -Inf. An integer is also kept whole, since a float may round it.
	score     float64
	integer   int64
	isInteger bool
}

const rankBytes = 32

// ranks checks that no node has a better claim than its label.
type ranks struct {
	*links
	of []rank
}

func (c Claim) hasRanks() bool { return c.Previous != nil || c.Scores != nil }

func (c Claim) readRanks(ctx context.Context, nodes *links) (*ranks, error) {
	r := &ranks{nodes, make([]rank, nodes.len())}
	for n := range r.of {
		r.of[n].score = math.Inf(-1)
	}
	err := eachLink(ctx, c.Previous, graph.Link{Kind: graph.ToLabel, Column: uint8(c.Column)}, func(_, label []byte) error {
		if n := r.find(label); n != absent {
			r.of[n].followers++
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return r, eachLink(ctx, c.Scores, graph.Link{Kind: graph.ToScore}, r.addScore)
}

func (r *ranks) addScore(id, text []byte) error {
	n := r.find(id)
	if n == absent {
		return nil
	}
	score, ok := dialect.ParseWeight(text)
	if !ok {
		return dialect.Badf("--prefer: %q is not a finite number", text)
	}
	integer, err := strconv.ParseInt(string(text), 10, 64)
	offered := rank{followers: r.of[n].followers, score: score, integer: integer, isInteger: err == nil}
	if offered.compareScore(r.of[n]) > 0 {
		r.of[n] = offered
	}
	return nil
}

func (a rank) compareScore(b rank) int {
	if a.score != b.score || !a.isInteger && !b.isInteger {
		return cmp.Compare(a.score, b.score)
	}
	return a.exactScore().Cmp(b.exactScore())
}

func (a rank) exactScore() *big.Float {
	if a.isInteger {
		return new(big.Float).SetInt64(a.integer)
	}
	return big.NewFloat(a.score)
}

func (*ranks) edge(_, _ end) error { return nil }

func (r *ranks) finish() error {
	for n, label := range r.labels {
		own, other := r.of[n], r.of[label]
		lead, reason := cmp.Compare(own.followers, other.followers), "labelled more nodes in the previous result"
		if own.followers == 0 && other.followers == 0 {
			lead, reason = own.compareScore(other), "has the greater number"
		}
		if lead == 0 && precedes(r.id(node(n)), r.id(label)) {
			lead, reason = 1, "ties with it and is the smaller id"
		}
		if lead > 0 {
			return wrongf("%q has the label %q, but %s", r.id(node(n)), r.id(label), reason)
		}
	}
	return nil
}

// eachLink visits the pairs of one kind. Open may be nil.
func eachLink(ctx context.Context, open func() graph.Edges, wanted graph.Link, visit func(id, value []byte) error) error {
	if open == nil {
		return nil
	}
	pairs := open()
	defer pairs.Close()
	var id, value []byte
	for ctx.Err() == nil {
		batch, err := pairs.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		for pair, link := range batch.Links {
			if link != wanted {
				continue
			}
			id, value = batch.Append(id[:0], batch.Ends[2*pair]), batch.Append(value[:0], batch.Ends[2*pair+1])
			if err := visit(id, value); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}
