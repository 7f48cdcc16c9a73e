package report

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"hashtomin/internal/output/census"
	"hashtomin/internal/output/stats"
)

// sampleBridges has a bridge from each id to a large side, of which all the ids are drawn as a chain.
func sampleBridges(ids []string) (stats.Run, *census.Census) {
	c, weight := &census.Census{}, 0.512345678
	large := census.Side{End: ids[0], Size: 1_200_000, Members: ids}
	for place := range ids[1:] {
		large.Edges = append(large.Edges, [2]int{place, place + 1})
	}
	for _, id := range ids {
		c.AddBridge(census.Bridge{Label: id, Weight: &weight, Sides: [2]census.Side{{End: id, Size: 1, Members: []string{id}}, large}})
	}
	review := stats.Review{PassedOver: map[string]int64{"apart": 4321}, Evidence: &stats.Evidence{Bridges: 7654, TooLarge: 2}}
	return stats.Run{Nodes: 2_000_000, Review: review}, c
}

func TestBridgesAreDrawn(t *testing.T) {
	run, c := sampleBridges([]string{"ann", "bob", "cy"})
	page := render(t, run, c)
	for _, want := range []string{
		"Of 7,654,", "0.51235<title>0.512345678</title>", "3 of 1,200,000 nodes", "1 node<",
		"2 clusters too large", "passed over by --apart</dt><dd>4,321",
	} {
		assert.Contains(t, page, want)
	}
	assert.Equal(t, 3, strings.Count(page, `class="bridge"`))
	assert.Equal(t, 3*(1+2), strings.Count(page, "<line"))

	assert.Contains(t, render(t, run, &census.Census{}), "No edge was found")
	assert.NotContains(t, render(t, stats.Run{}, &census.Census{}), "Merges to review")
}
