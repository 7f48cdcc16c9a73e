package cores

import (
	"bytes"

	"hashtomin/internal/graph/node"
	"hashtomin/streaming"
)

// HashToMin grows sets by Hash-to-Min. It keeps "min(v) u" for each u in C(v).
var HashToMin = distributed(strategy{name: "hash-to-min", keep: keepPairs, hash: hashToMin})

// hashToMin sends C(v) to min(v), and min(v) to every u in C(v).
func hashToMin(pair streaming.Record, send func(u, to []byte)) (valid bool) {
	minimum, u := pair.Cut()
	send(u, minimum)
	if !bytes.Equal(u, minimum) {
		send(minimum, u)
	}
	return node.IsHashed(minimum) && node.IsHashed(u)
}

// keepPairs adds to the set the node that each open core would merge with next.
// The sets of Hash-to-Min hardly overlap, so without that a cluster on the
// border of two would stay open until they merge, often in the last round.
func keepPairs(c *set) {
	kept := func(u vertex) bool { return u.open || u.wanted && c.Rule.HasSize() }
	var minimum string
	for _, u := range c.nodes {
		if kept(u) && (minimum == "" || u.key < minimum) {
			minimum = u.key
		}
	}
	for _, u := range c.nodes {
		if kept(u) {
			c.text = append(append(append(c.text[:0], minimum...), '\t'), u.key...)
			c.Out.Write(c.v, setTag, c.text)
		}
	}
}
