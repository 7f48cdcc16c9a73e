package conformance

import (
	"context"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"

	"hashtomin/internal/catalog"
	"hashtomin/internal/mapreduce/step"
)

// cramped is a local engine whose steps that work straight from the edges get a
// changed task, while the plan counts on ample memory.
func cramped(change func(*step.Task)) platform {
	p := onLocal()
	p.Engine.Engine = changedSteps{p.Engine.Engine, func(s *step.Step) {
		if fused := s.Fused; fused != nil {
			s.Fused = func(t *step.Task) error {
				change(t)
				return fused(t)
			}
		}
	}}
	return p
}

// scattered has a giant component among small ones, and ids of both kinds.
func scattered(nodes int) (edges []edge) {
	random := rand.New(rand.NewPCG(3, 4))
	id := func() string {
		n := random.IntN(nodes)
		return fmt.Sprint([]string{"", "n"}[n%2], n)
	}
	for range nodes * 3 / 5 {
		edges = append(edges, edge{id(), id(), 1})
	}
	return edges
}

func TestComponentsWithTheirTablesOnDisk(t *testing.T) {
	// This holds 512 numbers in a range, and about 100 ids in a bucket.
	p, auto := cramped(func(t *step.Task) { t.Budget = 6 << 10 }), named(catalog.Components, "auto")
	shuffledPath := path(rand.New(rand.NewPCG(5, 6)).Perm(5000))
	for name, tr := range map[string]trial{
		"scattered":   {Edges: scattered(8000), Splits: 3},
		"path":        {Edges: shuffledPath, Params: step.Params{Format: step.Sizes}},
		"awkward ids": {Edges: append(zoo(), scattered(1500)...), Params: step.Params{Format: step.CSV, Header: true, MinSize: 2}},
	} {
		t.Run(name, func(t *testing.T) {
			tr.Algorithm = auto
			jobs := p.check(t, tr).Jobs
			assert.Equal(t, "002-auto-external-export", jobs[len(jobs)-1].Name)
		})
	}
}

func TestRoundsTakeOverWhereTablesOnDiskDoNotFit(t *testing.T) {
	p := cramped(func(t *step.Task) { t.Budget = 6 << 10 })
	for name, edges := range map[string][]edge{"too many nodes": scattered(25_000), "too long a bucket": longStar(1000)} {
		jobs := p.check(t, trial{Algorithm: named(catalog.Components, "auto"), Edges: edges}).Jobs
		assert.Equal(t, "003-auto-start", jobs[2].Name, name)
	}
}

func TestTablesOnDiskGiveNoResultAfterAFailure(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	missing := filepath.Join(t.TempDir(), "missing")
	for cause, change := range map[string]func(*step.Task){
		missing:                  func(t *step.Task) { t.Scratch = missing },
		context.Canceled.Error(): func(t *step.Task) { t.Context = stopped },
	} {
		p := cramped(func(t *step.Task) {
			t.Budget = 6 << 10
			change(t)
		})
		lines, _, _, err := p.try(t, trial{Algorithm: named(catalog.Components, "auto"), Edges: scattered(2000)})
		assert.ErrorContains(t, err, cause)
		assert.Empty(t, lines)
	}
}
