package paper

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"hashtomin/internal/components/hashtomin"
	"hashtomin/internal/graph"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
)

var all = []plan.Algorithm{hashtomin.Algorithm, HashToMinBalanced, HashGreaterToMin, HashToAll, HashMin}

// inMemory is a loop with one mapper, one reducer and no files.
type inMemory struct {
	params step.Params
	// ends holds two numbers for each edge.
	ends []graph.ID

	outputs []string
	rounds  int
}

func (l *inMemory) Setting() plan.Setting { return plan.Setting{Params: l.params} }

func (l *inMemory) Run(job plan.Job) (*plan.Output, error) {
	if job.Round {
		l.rounds++
	}
	if l.rounds > 1000 {
		return nil, errors.New("the rounds do not end")
	}
	var state string
	for _, earlier := range job.Reads {
		state += l.outputs[earlier.Job-1]
	}
	output, counters, err := l.step(job.Step, state)
	l.outputs = append(l.outputs, output)
	return &plan.Output{Job: len(l.outputs), Reducers: 1, Counters: counters}, err
}

var smallPlace = step.Place{Budget: 1 << 10}

func (l *inMemory) step(s *step.Step, state string) (output string, counters *step.Counters, err error) {
	var mapped, reduced bytes.Buffer
	if s.ReadsEdges {
		_, err = s.MapEdges(l.params, smallPlace, &oneBatch{ends: l.ends}, &mapped)
	} else {
		_, err = s.MapRecords(l.params, smallPlace, strings.NewReader(state), &mapped)
	}
	sorted := bytes.Join(slices.SortedFunc(bytes.Lines(mapped.Bytes()), bytes.Compare), nil)
	counters, reduceErr := s.ReduceRecords(l.params, smallPlace, bytes.NewReader(sorted), &reduced)
	return reduced.String(), counters, cmp.Or(err, reduceErr)
}

// steps runs steps in a row on a state.
func (l *inMemory) steps(t *testing.T, state string, steps ...*step.Step) string {
	for _, s := range steps {
		var err error
		state, _, err = l.step(s, state)
		require.NoError(t, err, s.Name)
	}
	return state
}

func (l *inMemory) result() []string { return sortedLines(l.outputs[len(l.outputs)-1]) }

func sortedLines(text string) []string { return slices.Sorted(strings.Lines(text)) }

// onPath returns a loop over the path that visits the nodes in order.
func onPath(order []int, params step.Params) *inMemory {
	l := &inMemory{params: params}
	l.params.MaxPairs = cmp.Or(params.MaxPairs, 1<<28)
	for i := 1; i < len(order); i++ {
		l.ends = append(l.ends, graph.ID(order[i-1]), graph.ID(order[i]))
	}
	return l
}

type oneBatch struct {
	ends []graph.ID
	done bool
}

func (b *oneBatch) Next() (*graph.Batch, error) {
	if b.done {
		return nil, io.EOF
	}
	b.done = true
	return &graph.Batch{Ends: b.ends}, nil
}

func (*oneBatch) Totals() graph.Totals { return graph.Totals{} }
func (*oneBatch) Close() error         { return nil }

// clusters gives the members of C(v) for each v, in order.
type clusters map[int][]int

// key gives all nodes one hash, so they sort by their numbers, as in the paper.
func key(n int) string { return "------" + string(node.AppendKey(nil, []byte(strconv.Itoa(n)))) }

func number(key string) int {
	n, _ := strconv.Atoi(string(node.AppendID(nil, node.KeyOf([]byte(key)))))
	return n
}

func (c clusters) state() (text string) {
	for v, members := range c {
		for _, u := range members {
			text += fmt.Sprintf("%s\t%s\t%s\t%s\n", key(v), key(members[0]), memberTag, key(u))
		}
	}
	return text
}

// clustersOf reads a state of either form.
func clustersOf(state string) clusters {
	c := clusters{}
	for line := range strings.Lines(state) {
		fields := strings.Fields(line)
		v, members := number(fields[0]), fields[1:]
		if len(fields) == 4 && len(fields[2]) == 1 {
			if fields[2] == string(neighbourTag) {
				continue
			}
			members = fields[3:]
		}
		for _, u := range members {
			c[v] = append(c[v], number(u))
		}
	}
	return c
}
