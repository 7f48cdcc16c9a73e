package step

// Review holds the options that forbid merges, and those that describe the merges made.
type Review struct {
	// OnePerSource allows a cluster one node of each of Sources, or of every source if that is empty.
	OnePerSource bool     `json:"one_per_source,omitempty"`
	Sources      []string `json:"sources,omitempty"`
	// Bipartite makes a node's side its source.
	Bipartite bool `json:"bipartite,omitempty"`
	// Apart says that there are pairs which must not share a cluster.
	Apart bool `json:"apart,omitempty"`

	// Metrics and Bridges are the formats of those tables, or empty if they are not asked for.
	Metrics string `json:"metrics,omitempty"`
	Bridges string `json:"bridges,omitempty"`
	// Weighted says that the tables show weights.
	Weighted bool `json:"weighted,omitempty"`
}

// HasRules reports whether any merge may be forbidden.
func (r Review) HasRules() bool { return r.OnePerSource || r.Apart }

// HasEvidence reports whether the clusters are to be searched for bridges.
func (r Review) HasEvidence() bool { return r.Metrics != "" || r.Bridges != "" }
