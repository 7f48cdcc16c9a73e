package contract

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/require"

	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
)

// stuckLoop answers every job with the same counters: those of a graph too large to finish.
type stuckLoop struct{ proxyAfter []int64 }

var errEnough = errors.New("enough rounds")

func (*stuckLoop) Setting() plan.Setting {
	return plan.Setting{Params: step.Params{Memory: 1 << 20, Reducers: 2}}
}

func (l *stuckLoop) Run(job plan.Job) (*plan.Output, error) {
	if job.Step == round {
		var params step.Params
		job.Tune(&params)
		l.proxyAfter = append(l.proxyAfter, params.ProxyAfter)
	}
	if len(l.proxyAfter) == 3 {
		return nil, errEnough
	}
	counters := &step.Counters{}
	for _, nodes := range []sizeCounters{liveNodes, labelNodes, rootNodes} {
		counters.Add(nodes.nodes, 1e6)
		counters.Add(nodes.bytes, 1e7)
	}
	counters.Add(plan.FinishedNodes, 0)
	counters.Add(step.OutputRecords, 2e6)
	return &plan.Output{Reducers: 2, Counters: counters}, nil
}

// Proxies keep their labels in the graph, and so could keep the rounds from ending.
func TestProxiesGetRarerWhileTheGraphDoesNotShrink(t *testing.T) {
	loop := &stuckLoop{}
	_, err := runJobs(loop)
	require.ErrorIs(t, err, errEnough)
	first := loop.proxyAfter[0]
	require.Positive(t, first)
	require.Equal(t, []int64{first, 2 * first, 4 * first}, loop.proxyAfter)
}
