package forest

// SizeRule reports whether clusters of two sizes may merge.
type SizeRule func(a, b int64) bool

// Size counts the nodes of a cluster, and says whether the cluster is closed to
// further merges. A closed cluster has its count with all bits flipped.
type Size int64

// Nodes returns the count.
func (s Size) Nodes() int64 { return int64(max(s, ^s)) }

// Closed reports whether the cluster merges no more.
func (s Size) Closed() bool { return s < 0 }

// Close ends the cluster's growth.
func (s *Size) Close() { *s = min(*s, ^*s) }

// Merge is how a size rule cuts the dendrogram. If the two clusters may merge,
// it adds the other to this one and returns true. If not, it closes both. A closed
// cluster closes any that meets it later, because that merge would lie above
// the refused one. An empty cluster is nothing for the rule to judge.
func (s *Size) Merge(other *Size, allows SizeRule) bool {
	a, b := *s, *other
	if a.Closed() || b.Closed() || a > 0 && b > 0 && !allows(int64(a), int64(b)) {
		s.Close()
		other.Close()
		return false
	}
	*s = a + b
	return true
}
