// Package census gathers what a report shows about a graph, in bounded memory.
// Each task takes its own census, and the parts merge in any order.
package census

import (
	"cmp"
	"maps"
	"math/bits"
	"slices"
)

const (
	// Listed is how many components and hubs a report lists.
	Listed = 10
	// Samples is how many members of a listed component are kept.
	Samples = 5
	// keptHubs exceeds Listed since a hub's edges are spread over many tasks.
	keptHubs = 200
)

// Census describes a result and its input. With several thresholds, the
// components are those of the first.
type Census struct {
	// Sizes[k] counts the components of 2^k to 2^(k+1)-1 nodes.
	Sizes []int64 `json:"sizes,omitempty"`
	// Largest is ordered by falling size, then by label.
	Largest []Component `json:"largest,omitempty"`
	// Hubs maps a node to a lower bound on the rows that name it.
	Hubs map[string]int64 `json:"hubs,omitempty"`
	// Doubtful holds the bridges to review, the most doubtful first.
	Doubtful []Bridge `json:"doubtful,omitempty"`
}

// Component is one of the largest components.
type Component struct {
	Label   string   `json:"label"`
	Size    int64    `json:"size"`
	Members []string `json:"members"`
}

// Hub is a node with many edges.
type Hub struct {
	ID    string
	Edges int64
}

// AddComponent counts one component.
func (c *Census) AddComponent(size int64) { c.addSizes(bits.Len64(uint64(size))-1, 1) }

func (c *Census) addSizes(bucket int, components int64) {
	for len(c.Sizes) <= bucket {
		c.Sizes = append(c.Sizes, 0)
	}
	c.Sizes[bucket] += components
}

// AddMember offers a node as a sample of its component.
func (c *Census) AddMember(id, label []byte, size int64) {
	place := len(c.Largest)
	for place > 0 && c.Largest[place-1].ranksAtOrBelow(label, size) {
		place--
	}
	if place == Listed {
		return
	}
	if place == len(c.Largest) || c.Largest[place].Label != string(label) {
		c.Largest = slices.Insert(c.Largest, place, Component{Label: string(label), Size: size})
		c.Largest = c.Largest[:min(len(c.Largest), Listed)]
	}
	if component := &c.Largest[place]; len(component.Members) < Samples {
		component.Members = append(component.Members, string(id))
	}
}

func (c *Component) ranksAtOrBelow(label []byte, size int64) bool {
	return c.Size < size || c.Size == size && c.Label >= string(label)
}

// Merge adds another task's census.
func (c *Census) Merge(other *Census) {
	for bucket, components := range other.Sizes {
		c.addSizes(bucket, components)
	}
	for _, component := range other.Largest {
		for _, member := range component.Members {
			c.AddMember([]byte(member), []byte(component.Label), component.Size)
		}
	}
	for _, bridge := range other.Doubtful {
		c.AddBridge(bridge)
	}
	c.AddHubs(other.TopHubs(keptHubs))
}

// AddHubs adds to the hubs' counts, and forgets all but the busiest.
func (c *Census) AddHubs(hubs []Hub) {
	if c.Hubs == nil {
		c.Hubs = map[string]int64{}
	}
	for _, hub := range hubs {
		c.Hubs[hub.ID] += hub.Edges
	}
	ranked := c.TopHubs(len(c.Hubs))
	for _, hub := range ranked[min(keptHubs, len(ranked)):] {
		delete(c.Hubs, hub.ID)
	}
}

// TopHubs returns up to n hubs, the busiest first.
func (c *Census) TopHubs(n int) []Hub {
	hubs := make([]Hub, 0, len(c.Hubs))
	for _, id := range slices.Sorted(maps.Keys(c.Hubs)) {
		hubs = append(hubs, Hub{ID: id, Edges: c.Hubs[id]})
	}
	slices.SortStableFunc(hubs, func(a, b Hub) int { return cmp.Compare(b.Edges, a.Edges) })
	return hubs[:min(n, len(hubs))]
}
