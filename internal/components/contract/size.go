package contract

import (
	"hashtomin/internal/graph/forest"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
)

// size is a number of nodes, and the text of their keys without the hashes.
type size struct{ nodes, bytes int64 }

func (s *size) add(hashed []byte) {
	s.nodes++
	s.bytes += int64(len(hashed) - node.HashLength)
}

// memory is what a finishing task needs to hold so many nodes.
func (s size) memory() int64 { return forest.Need(s.nodes, s.bytes, 0) }

func (s size) fits(budget int64) bool { return forest.Fits(budget, s.nodes, s.bytes, 0) }

// sizeCounters names the two counters that carry a size from reducers to the plan.
type sizeCounters struct{ nodes, bytes string }

func (c sizeCounters) report(t *step.Task, s size) {
	t.Counters.Add(c.nodes, s.nodes)
	t.Counters.Add(c.bytes, s.bytes)
}

func (c sizeCounters) of(job *plan.Output) size { return size{job.Sum(c.nodes), job.Sum(c.bytes)} }
