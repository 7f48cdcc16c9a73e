package stats

// Review is what the options against wrong merges add to a run.
type Review struct {
	// PassedOver counts the edges that each rule kept from merging, by the name of its option.
	PassedOver map[string]int64 `json:"passed_over,omitempty"`
	// Evidence is nil without --metrics and --bridges.
	Evidence *Evidence `json:"evidence,omitempty"`
}

// Evidence sums up the search for bridges.
type Evidence struct {
	Bridges int64 `json:"bridges"`
	// TooLarge counts the clusters that did not fit in a task, and so were not searched.
	TooLarge int64 `json:"clusters_too_large"`
}

// Total adds up a counter over all jobs.
func (r *Run) Total(counter string) (sum int64) {
	for _, job := range r.Jobs {
		sum += job.Counters[counter]
	}
	return sum
}
