package eliminate

import (
	"bytes"
	"cmp"
	"strconv"

	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/result"
	"hashtomin/internal/spill/spool"
	"hashtomin/streaming"
)

// appendCell appends a tab and a cell.
func appendCell(dst []byte, cell result.Cell) []byte {
	dst = append(append(append(dst, '\t'), cell.Label...), '\t')
	return strconv.AppendInt(dst, cell.Size, 10)
}

// settler merges one node with its riders, level by level. The riders of one
// level are a unit: a cluster that is whole below that level.
type settler struct {
	rule step.Rule
	*ladder
	// finished is given a rider with all its cells.
	finished func(rider streaming.Record)

	cluster result.Cell
	refused bool
	merged  spool.Spool // "level, rider, cells..."
	// cells is the cluster as it was at the thresholds passed, and ends says where each ends.
	cells []byte
	ends  []int

	level   []byte
	unit    result.Cell
	waiting spool.Spool

	line []byte
	err  error
}

func newSettler(t *step.Task, finished func(rider streaming.Record)) *settler {
	return &settler{
		rule: t.Rule, ladder: newLadder(t.Rule), finished: finished, ends: []int{0},
		merged: spool.Spool{Dir: t.Scratch}, waiting: spool.Spool{Dir: t.Scratch},
	}
}

func (s *settler) close() {
	s.merged.Close()
	s.waiting.Close()
}

// takeCell gives the cluster's next cell, where the finishing job knows better.
func (s *settler) takeCell(cell []byte) {
	s.cells = append(append(s.cells, '\t'), cell...)
	s.ends = append(s.ends, len(s.cells))
}

// take is given the node's riders in the order of their levels. No rider means a wall.
func (s *settler) take(level []byte, rider streaming.Record) {
	if !bytes.Equal(level, s.level) {
		s.mergeUnit()
		s.level = append(s.level[:0], level...)
	}
	if len(rider) == 0 {
		s.refused = true
		return
	}
	key, _ := rider.Cut()
	s.unit.Add(key, 1)
	s.waiting.Add(rider)
}

func (s *settler) mergeUnit() {
	if s.unit.Size == 0 {
		return
	}
	passed := s.below(s.level)
	s.pass(passed)
	s.refused = s.refused || s.cluster.Size > 0 && !s.rule.Allows(s.cluster.Size, s.unit.Size)
	if !s.refused {
		s.cluster.Add(s.unit.Label, s.unit.Size)
	}
	s.err = cmp.Or(s.err, s.waiting.Drain(func(rider streaming.Record) {
		if !s.refused {
			s.merged.Add(s.level, rider)
			return
		}
		s.line = append(s.line[:0], rider...)
		for range len(s.levels) - passed {
			s.line = appendCell(s.line, s.unit)
		}
		s.finished(s.line)
	}))
	s.unit.Size = 0
}

// pass notes the cluster at each of the first thresholds.
func (s *settler) pass(thresholds int) {
	for len(s.ends) <= thresholds {
		s.cells = appendCell(s.cells, s.cluster)
		s.ends = append(s.ends, len(s.cells))
	}
}

// leave ends a node. If it has an edge, at a level above all that it was given,
// ride is called with what goes along that: each rider, or nil for a wall.
func (s *settler) leave(edgeLevel []byte, ride func(rider streaming.Record)) error {
	s.mergeUnit()
	thresholds, send := len(s.levels), s.finished
	if len(edgeLevel) > 0 && s.refused {
		ride(nil)
	} else if len(edgeLevel) > 0 {
		thresholds, send = s.below(edgeLevel), ride
	}
	s.pass(thresholds)
	err := s.merged.Drain(func(record streaming.Record) {
		level, rider := record.Cut()
		s.line = append(append(s.line[:0], rider...), s.cells[s.ends[s.below(level)]:s.ends[thresholds]]...)
		send(s.line)
	})
	s.cluster.Size, s.refused, s.cells, s.ends = 0, false, s.cells[:0], s.ends[:1]
	return cmp.Or(s.err, err)
}
