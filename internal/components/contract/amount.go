package contract

import (
	"hashtomin/internal/graph/forest"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
)

// amount counts nodes, and the text of their keys without the hashes.
type amount struct{ nodes, bytes int64 }

func (a *amount) add(hashed []byte) {
	a.nodes++
	a.bytes += int64(len(hashed) - node.HashLength)
}

func (a amount) report(counters *step.Counters, nodes, bytes string) {
	counters.Add(nodes, a.nodes)
	counters.Add(bytes, a.bytes)
}

func reported(job *plan.Output, nodes, bytes string) amount {
	return amount{job.Sum(nodes), job.Sum(bytes)}
}

// need is the memory in which a finishing task holds them.
func (a amount) need() int64 { return forest.Need(a.nodes, a.bytes, 0) }
