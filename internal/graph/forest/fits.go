package forest

// Fits reports whether one forest can hold so many ids within a budget; the
// other arguments are those of [Need]. A plan must ask this, and not compare
// Need with its budget: no budget lifts the limit of 2^30 nodes in a table.
func Fits(budget, nodes, textBytes, extra int64) bool {
	return nodes <= mostNodes && Need(nodes, textBytes, extra) <= budget
}
