package why

import (
	"bytes"
	"cmp"
	"context"

	"hashtomin/internal/tools/view"
)

// mostScans is about how many passes over the input cost as much as sorting it.
const mostScans = 8

type search struct {
	Question
	ctx   context.Context
	graph adjacency
	scans int
	// reached counts the nodes in the levels, but not the keys of records.
	reached int64
	// index takes over from scans once the search is deep or wide.
	index *index

	levels                   *lineFile
	before, last             span
	inBefore, inLast, offers cursor
	line                     []byte
}

func newSearch(ctx context.Context, q Question) (*search, error) {
	levels, err := newLineFile(q.Scratch)
	return &search{Question: q, ctx: ctx, graph: adjacency{Question: q, ctx: ctx}, levels: levels}, err
}

func (s *search) close() {
	s.levels.close()
	if s.index != nil {
		s.index.close()
	}
}

// reach adds levels until one holds the goal, and returns the best visit to it.
func (s *search) reach(start, goal string) (visit, error) {
	if err := s.graph.requireNodes(goal, start); err != nil || start == goal {
		return visit{}, err
	}
	s.levels.add(visit{id: []byte(start)}.appendTo(nil))
	s.last.end = s.levels.size
	for s.reached = 1; ; {
		if err := cmp.Or(s.ctx.Err(), s.levels.flush()); err != nil {
			return visit{}, err
		}
		arrival, added, err := s.advance(goal)
		switch {
		case err != nil:
			return visit{}, err
		case arrival != nil:
			return parseVisit(arrival), nil
		case added == 0:
			return visit{}, s.noChain("the component of %q has size %d and does not hold %q", start, s.reached, goal)
		}
	}
}

// advance returns the best visit to the goal from the last level. If there is
// none, it adds a level and returns its number of nodes.
func (s *search) advance(goal string) (arrival []byte, added int64, err error) {
	expand, err := s.chooseExpansion()
	if err != nil {
		return nil, 0, err
	}
	sorter := levelSorter{budget: s.Budget / 2, scratch: s.Scratch}
	defer sorter.close()
	s.inLast.openSpan(s.levels, s.last)
	err = expand(&s.inLast, func(v visit) {
		switch {
		case string(v.id) == goal:
			if line := v.appendTo(nil); arrival == nil || bytes.Compare(line, arrival) < 0 {
				arrival = line
			}
		case arrival == nil:
			s.line = v.appendTo(s.line[:0])
			sorter.add(s.line)
		}
	})
	if err := cmp.Or(err, s.inLast.err); err != nil || arrival != nil {
		return arrival, 0, err
	}
	offers, err := sorter.sorted()
	if err != nil {
		return nil, 0, err
	}
	s.offers.open(offers)
	added, err = s.addLevel()
	return nil, added, err
}

// expansion offers a visit along every edge of the nodes in a level.
type expansion func(level *cursor, offer func(visit)) error

// chooseExpansion answers the usual question, a few links in a small cluster,
// without sorting the input.
func (s *search) chooseExpansion() (_ expansion, err error) {
	const mapBytesPerLineByte = 8
	if s.index == nil && s.scans < mostScans && (s.last.end-s.last.start)*mapBytesPerLineByte <= s.Budget/2 {
		s.scans++
		return s.graph.expand, nil
	}
	if s.index == nil {
		s.index, err = newIndex(&s.graph)
	}
	return s.index.expand, err
}

// addLevel keeps the best offer for each node that is new.
func (s *search) addLevel() (added int64, err error) {
	s.inBefore.openSpan(s.levels, s.before)
	s.inLast.openSpan(s.levels, s.last)
	for key := []byte(nil); s.offers.line != nil && s.ctx.Err() == nil; s.offers.next() {
		if bytes.Equal(keyOf(s.offers.line), key) {
			continue
		}
		key = append(key[:0], keyOf(s.offers.line)...)
		if !s.inBefore.skipTo(key) && !s.inLast.skipTo(key) {
			s.levels.add(s.offers.line)
			added++
			if !view.IsKey(key) {
				s.reached++
			}
		}
	}
	s.before, s.last = s.last, span{s.last.end, s.levels.size}
	return added, cmp.Or(s.ctx.Err(), s.offers.err, s.inBefore.err, s.inLast.err)
}

func (s *search) visitAt(offset int64) (visit, error) {
	s.inLast.openSpan(s.levels, span{offset, s.levels.size})
	if s.inLast.err != nil {
		return visit{}, s.inLast.err
	}
	return parseVisit(bytes.Clone(s.inLast.line)), nil
}
