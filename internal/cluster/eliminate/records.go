package eliminate

import "strconv"

// The second field of a record. The records of a node reach its reducer in this order.
var (
	labelTag    = []byte("c") // the node's label at one threshold, from the finishing job
	edgeTag     = []byte("e")
	finishedTag = []byte("f")
	loneTag     = []byte("n") // a mapper met the node, and kept no edge of it
	parentTag   = []byte("p") // an edge comes to the node from above, so it is no leaf
	memberTag   = []byte("r") // a member or a stop; in the state, a job's number stands here
)

// appendLabel appends two more fields: a cluster's smallest member and its size.
func appendLabel(dst, smallest []byte, size int64) []byte {
	dst = append(append(append(dst, '\t'), smallest...), '\t')
	return strconv.AppendInt(dst, size, 10)
}

func appendRecord(dst []byte, fields ...[]byte) []byte {
	for _, field := range fields {
		dst = append(append(dst, field...), '\t')
	}
	return dst[:len(dst)-1]
}
