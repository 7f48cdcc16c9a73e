package console

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"

	"hashtomin/internal/output/stats"
)

// namedHubs keeps the line short. The report and --stats name more.
const namedHubs = 3

func (c *Console) sayEntities(e stats.Entities) {
	if e.Ignored != nil {
		c.Sayf("--max-degree %s", describeIgnored(e.Ignored))
	}
	if e.Changes != nil {
		var counts []string
		for _, kind := range e.Changes.Kinds() {
			counts = append(counts, humanize.Comma(kind.Count)+" "+kind.Name)
		}
		c.Sayf("since --previous: %s", strings.Join(counts, ", "))
	}
}

func describeIgnored(ignored *stats.Ignored) string {
	noun, unit := "node", "neighbour"
	if ignored.Keys {
		noun, unit = "key", "record"
	}
	text := "ignored " + count(ignored.Count, noun)
	var hubs []string
	for _, hub := range ignored.Largest[:min(len(ignored.Largest), namedHubs)] {
		hubs = append(hubs, fmt.Sprintf("%q (%s)", hub.Name, count(hub.Degree, unit)))
	}
	if len(hubs) > 0 {
		text += "; the largest: " + strings.Join(hubs, ", ")
	}
	return text
}
