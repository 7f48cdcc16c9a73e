package console

import (
	"maps"
	"slices"

	"hashtomin/internal/output/stats"
)

func (c *Console) sayReview(review stats.Review) {
	for _, rule := range slices.Sorted(maps.Keys(review.PassedOver)) {
		c.Sayf("--%s passed over %s", rule, count(review.PassedOver[rule], "edge"))
	}
	if review.Evidence != nil {
		c.Sayf("found %s", count(review.Evidence.Bridges, "bridge"))
	}
}
