package step

// Rule says where to cut the dendrogram. The zero Rule cuts nowhere.
type Rule struct {
	// Similarity says that larger weights are closer.
	Similarity bool `json:"similarity,omitempty"`
	// Thresholds are weights, as the user gave them: one for each label column.
	Thresholds []float64 `json:"thresholds,omitempty"`
	MaxSize    int64     `json:"max_size,omitempty"`
	StopSize   int64     `json:"stop_size,omitempty"`
}

// Columns returns how many label columns the result has.
func (r Rule) Columns() int { return max(1, len(r.Thresholds)) }

// HasSize reports whether there is a size rule.
func (r Rule) HasSize() bool { return r.MaxSize > 0 || r.StopSize > 0 }

// Allows reports whether the size rules let two clusters merge. If it refuses
// two sizes, it refuses all larger ones.
func (r Rule) Allows(a, b int64) bool {
	return (r.MaxSize == 0 || a+b <= r.MaxSize) && (r.StopSize == 0 || max(a, b) < r.StopSize)
}

// Distance turns a weight into a distance, and a distance back into its weight.
func (r Rule) Distance(weight float64) float64 {
	if r.Similarity {
		return 0 - weight // Unlike -weight, this never gives -0.
	}
	return weight
}
