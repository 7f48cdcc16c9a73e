package eliminate

import (
	"bytes"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"hashtomin/internal/graph"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/streaming"
)

// weightedEdges is one mapper's input: two ids and a weight for each edge, all between spaces.
type weightedEdges struct {
	graph.Edges
	fields []string
}

func (e *weightedEdges) Next() (*graph.Batch, error) {
	if len(e.fields) == 0 {
		return nil, io.EOF
	}
	batch := &graph.Batch{}
	for ; len(e.fields) > 0 && !batch.Full(); e.fields = e.fields[3:] {
		weight, err := strconv.ParseFloat(e.fields[2], 64)
		if err != nil {
			return nil, err
		}
		batch.AddID([]byte(e.fields[0]))
		batch.AddID([]byte(e.fields[1]))
		batch.Weights = append(batch.Weights, weight)
	}
	return batch, nil
}
func (*weightedEdges) Totals() graph.Totals { return graph.Totals{} }
func (*weightedEdges) Close() error         { return nil }

// memoryLoop runs jobs in memory, and keeps what each did.
type memoryLoop struct {
	t       *testing.T
	setting plan.Setting
	// splits are the edges of each mapper.
	splits []string
	jobs   []*ranJob
}

type ranJob struct {
	plan.Output
	step              *step.Step
	shuffled, written string
}

func newLoop(t *testing.T, params step.Params, splits ...string) *memoryLoop {
	params.Format = step.TSV
	return &memoryLoop{t: t, setting: plan.Setting{Params: params}, splits: splits}
}

func (l *memoryLoop) Setting() plan.Setting { return l.setting }

func (l *memoryLoop) Run(request plan.Job) (*plan.Output, error) {
	params := l.setting.Params
	params.Job = len(l.jobs) + 1
	if request.Alone {
		params.Reducers = 1
	}
	if request.Tune != nil {
		request.Tune(&params)
	}
	job := &ranJob{Output: plan.Output{Job: params.Job, Reducers: params.Reducers, Counters: &step.Counters{}}, step: request.Step}
	place := step.Place{Budget: params.TableBudget(), Threads: 1, Scratch: l.t.TempDir()}
	var out bytes.Buffer
	count := func(counters *step.Counters, err error) {
		require.NoError(l.t, err, request.Step.Name)
		job.Counters.Merge(counters)
	}

	if request.Step.ReadsEdges {
		for _, split := range l.splits {
			count(request.Step.MapEdges(params, place, &weightedEdges{fields: strings.Fields(split)}, &out))
		}
	}
	for _, earlier := range request.Reads {
		count(request.Step.MapRecords(params, place, strings.NewReader(l.jobs[earlier.Job-1].written), &out))
	}
	job.shuffled = out.String()
	out.Reset()

	shares := make([]bytes.Buffer, params.Reducers)
	for _, line := range slices.Sorted(strings.Lines(job.shuffled)) {
		key, _ := streaming.Record(line).Cut()
		shares[streaming.Partition(key, params.Reducers)].WriteString(line)
	}
	for place.Partition = range shares {
		count(request.Step.ReduceRecords(params, place, &shares[place.Partition], &out))
	}
	job.written = out.String()
	l.jobs = append(l.jobs, job)
	return &job.Output, nil
}

// run runs one job outside any plan.
func (l *memoryLoop) run(request plan.Job) *ranJob {
	_, _ = l.Run(request) // A failure ends the test.
	return l.last()
}

func (l *memoryLoop) last() *ranJob { return l.jobs[len(l.jobs)-1] }

// cluster runs the whole plan, and returns the sorted lines of the result.
func (l *memoryLoop) cluster() []string {
	_, err := plan.CheckNodeCount(runJobs)(l)
	require.NoError(l.t, err)
	return slices.Sorted(strings.Lines(l.last().written))
}

func (l *memoryLoop) steps() (steps []*step.Step) {
	for _, job := range l.jobs {
		steps = append(steps, job.step)
	}
	return steps
}
