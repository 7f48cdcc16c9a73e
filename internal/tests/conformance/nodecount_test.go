package conformance

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/mapreduce/engine"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
)

// changedSteps is an engine that runs a changed copy of each job's step.
type changedSteps struct {
	engine.Engine
	change func(*step.Step)
}

func (e changedSteps) Run(ctx context.Context, job engine.Job) error {
	changed := *job.Step
	e.change(&changed)
	job.Step = &changed
	return e.Engine.Run(ctx, job)
}

// afterEachReducer returns a local engine on which a function may alter every reducer's counters.
func afterEachReducer(alter func(sums map[string]int64)) platform {
	p := onLocal()
	p.Engine.Engine = changedSteps{p.Engine.Engine, func(s *step.Step) {
		reduce := s.Reduce
		s.Fused, s.Reduce = nil, func(t *step.Task) error {
			err := reduce(t)
			alter(t.Counters.Sums)
			return err
		}
	}}
	return p
}

func TestEveryAlgorithmHasItsNodesCounted(t *testing.T) {
	miscount := func(by int64) func(map[string]int64) {
		return func(sums map[string]int64) {
			if sums[step.OutputNodes] > 0 {
				sums[step.OutputNodes] += by
			}
		}
	}
	faults := []struct {
		alter func(map[string]int64)
		want  string
	}{
		{miscount(-1), "read 4 nodes and labelled 3"},
		{miscount(+1), "read 4 nodes and labelled 5"},
		{func(sums map[string]int64) { delete(sums, step.InputNodes) }, "did not report its counter input_nodes"},
	}
	for name, tr := range suite() {
		if len(tr.Edges) == 0 {
			continue
		}
		t.Run(name, func(t *testing.T) {
			tr.Edges, tr.Params.Reducers = star(3), 1
			for _, fault := range faults {
				lines, _, _, err := afterEachReducer(fault.alter).try(t, tr)
				require.ErrorIs(t, err, plan.ErrNodeCount)
				assert.ErrorContains(t, err, fault.want)
				assert.Empty(t, lines)
			}
			tr.Edges = nil // A count of 0 is a count too.
			onLocal().check(t, tr)
		})
	}
}
