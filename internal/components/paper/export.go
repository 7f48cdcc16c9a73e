package paper

import (
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/result"
	"hashtomin/streaming"
)

// writeComponents takes the members that a node was sent for one component.
func writeComponents(t *step.Task) error {
	w := result.NewWriter(t)
	defer w.Close()
	for components := streaming.NewGroups(t.In); components.Next(); {
		for components.NextDistinct() {
			_, u := cutKind(components.Value(), member)
			if !node.IsHashed(u) {
				t.In.Fail(step.ErrForeign)
				return nil
			}
			w.Member(node.KeyOf(u))
		}
		if err := w.EndComponent(); err != nil {
			return err
		}
	}
	return nil
}
