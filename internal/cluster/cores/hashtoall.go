package cores

import (
	"bytes"
	"fmt"
	"math"

	"github.com/dustin/go-humanize"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/streaming"
)

// HashToAll grows sets by Hash-to-All. It keeps all of C(v) in one record.
var HashToAll = distributed(strategy{name: "hash-to-all", keep: keepWhole, hash: hashToAll, afford: withinMaxPairs})

// nextPairs is the sum of |C(v)|² over the kept sets: the ids that hashing them sends.
const nextPairs = "next_pairs"

// mostPairs caps a task's count, so that a job can add up its tasks without overflow.
const mostPairs = math.MaxInt64 >> 16

// hashToAll sends C(v) to every u in C(v).
func hashToAll(whole streaming.Record, send func(u, to []byte)) (valid bool) {
	members := bytes.Split(whole, []byte{'\t'})
	for _, u := range members {
		if !node.IsHashed(u) {
			return false
		}
		for _, w := range members {
			send(u, w)
		}
	}
	return true
}

// keepWhole drops the set of a finished node. An open node still doubles its
// reach among the open ones.
func keepWhole(c *set) {
	v, known := c.numbers[string(c.v)]
	if !known || !c.nodes[v].open {
		return
	}
	var size int64
	c.text = c.text[:0]
	for _, u := range c.nodes {
		if u.open {
			c.text, size = append(append(c.text, '\t'), u.key...), size+1
		}
	}
	c.Out.Write(c.v, setTag, c.text[1:])
	c.Counters.Add(nextPairs, min(size*size, mostPairs-c.Counters.Sums[nextPairs]))
}

func withinMaxPairs(grown *plan.Output, limits step.Params) error {
	if next := grown.Sum(nextPairs); next > limits.MaxPairs {
		return fmt.Errorf("the next round of hash-to-all would send %s ids, and --max-pairs is %s; "+
			"raise it and --resume, or use --algorithm auto or hash-to-min",
			humanize.Comma(next), humanize.Comma(limits.MaxPairs))
	}
	return nil
}
