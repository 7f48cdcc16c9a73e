// Package run takes one call of components or cluster from its inputs to its
// published result: the work directory, the loop, and what is left after either ends.
package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"syscall"
	"time"

	"hashtomin/internal/entities/rules"
	"hashtomin/internal/input"
	"hashtomin/internal/input/source"
	"hashtomin/internal/mapreduce/engine"
	"hashtomin/internal/mapreduce/loop"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/publish"
	"hashtomin/internal/output/result"
	"hashtomin/internal/output/stats"
	"hashtomin/internal/run/workdir"
	"hashtomin/internal/storage"
)

// Request is all that the user asked for.
type Request struct {
	Files     storage.FS
	Engine    Engine
	Algorithm plan.Algorithm
	Inputs    *source.Set
	// SideInputs are further inputs, such as an earlier result. A job asks for
	// one by its name, a plain word, in plan.Job.Input.
	SideInputs map[string]*source.Set
	// Params.Reducers may be 0, to follow the size of each job's input.
	Params    step.Params
	MaxRounds int

	WorkDir          string
	Resume, KeepWork bool
	// Options are those that a resumed run must repeat, by name.
	Options map[string]string

	Output publish.Target
	// Dendrogram, Stats and Report may be nil.
	Dendrogram, Stats, Report *publish.Target
	// Merges is the step that writes the dendrogram.
	Merges *step.Step

	Watcher loop.Watcher
}

// Engine is an engine, and what a run has to know about it.
type Engine struct {
	engine.Engine
	Name string
	// Fuses is as in plan.Setting, and ReducersFor as in loop.Config.
	Fuses       bool
	ReducersFor func(inputBytes int64) int
}

// Resumable is a failure that left state behind.
type Resumable struct {
	Err     error
	WorkDir string
}

func (r *Resumable) Error() string { return r.Err.Error() }
func (r *Resumable) Unwrap() error { return r.Err }

// Execute does the run.
func Execute(ctx context.Context, r Request) (stats.Run, error) {
	started := time.Now()
	r.Params.Header, r.Params.Census = r.Output.Directory, r.Report != nil
	r.Params.Shuffle = cmp.Or(r.Params.Shuffle, r.Algorithm.Shuffle)
	if r.Resume {
		r.openJournals()
	}
	if err := r.checkTargets(); err != nil {
		return stats.Run{}, err
	}
	identities, _ := r.allInputs()
	work, err := workdir.Open(r.Files, r.WorkDir, workdir.Manifest{Options: r.Options, Inputs: identities}, r.Resume)
	if err != nil {
		return stats.Run{}, err
	}
	if r.openJournals(); r.Resume && !work.Resumed {
		r.Watcher.Warn(fmt.Sprintf("%s holds nothing to resume; starting from the first job", work.Parent))
	}
	jobs := loop.New(ctx, loop.Config{
		Files: r.Files, Engine: r.Engine, Dir: work.Location, Inputs: r.Inputs.Files, SideInputs: r.SideInputs,
		Setting:     plan.Setting{Params: r.Params, InputBytes: r.Inputs.Bytes, Fuses: r.Engine.Fuses, Format1: work.Format1},
		ReducersFor: r.Engine.ReducersFor, MaxRounds: r.MaxRounds, KeepWork: r.KeepWork,
		Guard: work.Guard, Watcher: r.Watcher,
	})
	summary, err := r.compute(ctx, jobs, started)
	switch {
	case err != nil && (r.KeepWork || canResume(err)):
		work.Close()
		return summary, &Resumable{Err: err, WorkDir: work.Parent}
	case r.KeepWork:
		work.Close()
	default:
		if err := work.Remove(); err != nil {
			r.Watcher.Warn(fmt.Sprintf("could not delete %s: %v", work.Location, err))
		}
	}
	return summary, err
}

// canResume is false where the same command would only fail again, or where
// the reader of the result has gone.
func canResume(err error) bool {
	return !errors.Is(err, input.ErrBad) && !errors.Is(err, step.ErrTooBig) && !errors.Is(err, plan.ErrNodeCount) &&
		!errors.Is(err, ErrReaderLeft)
}

// ErrReaderLeft means that the result's pipe was closed, as head does.
var ErrReaderLeft = errors.New("the reader of the result has gone")

func (r *Request) compute(ctx context.Context, jobs *loop.Loop, started time.Time) (summary stats.Run, err error) {
	var merges *plan.Output
	if r.Dendrogram != nil { // It goes first because it is the likeliest not to fit.
		if merges, err = jobs.Run(plan.Job{Step: r.Merges, Alone: true}); err != nil {
			return summary, err
		}
	}
	export, err := r.Algorithm.Plan(jobs)
	if err != nil {
		return summary, err
	}
	labels := export
	if r.Params.Format == step.Groups {
		if labels, err = jobs.Run(plan.Job{Step: result.Group, Reads: plan.From(export)}); err != nil {
			return summary, err
		}
	}
	summary, census, err := jobs.Summary(export)
	if err != nil {
		return summary, err
	}
	summary.Algorithm, summary.Engine = r.Algorithm.Name, r.Engine.Name
	for _, warning := range rules.Describe(&summary, r.Params.Review) {
		r.Watcher.Warn(warning)
	}

	if merges != nil {
		if err := r.Dendrogram.Publish(ctx, jobs.Result(merges)); err != nil {
			return summary, err
		}
	}
	lines := jobs.Result(labels)
	lines.Header = result.Header(r.Params)
	if err := r.Output.Publish(ctx, lines); errors.Is(err, syscall.EPIPE) && r.Output.Stream != nil {
		return summary, ErrReaderLeft
	} else if err != nil {
		return summary, fmt.Errorf("writing the result: %w", err)
	}
	summary.Seconds = time.Since(started).Seconds()
	return summary, r.describe(ctx, summary, census)
}
