package contract

// The second field of a record says what it is. A reducer gets the records of a
// node in this order.
var (
	componentTag = []byte("d") // node, d, the smallest id and the size of its component
	edgeTag      = []byte("e") // node, e, node
	finishedTag  = []byte("f") // node, f, member
	labelTag     = []byte("l") // node, l, label
	memberTag    = []byte("r") // node, r, member
	summaryTag   = []byte("s") // node, s, the smallest and the number of some members
)

// A round's counters. Each counts some nodes, and the bytes of their keys.
var (
	// liveNodes had an edge in the graph that the round read.
	liveNodes = sizeCounters{"live_nodes", "live_node_bytes"}
	// labelNodes are the nodes of the next graph.
	labelNodes = sizeCounters{"labels", "label_bytes"}
	// rootNodes are the centres of the stars that the next graph's edges form.
	rootNodes = sizeCounters{"roots", "root_bytes"}
)
