package loop

import (
	"crypto/rand"
	"fmt"
	"slices"

	"hashtomin/internal/mapreduce/engine"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/part"
	"hashtomin/internal/output/publish"
	"hashtomin/internal/storage"
)

func (j *job) resultDir(result string) string { return storage.Join(j.dir, "results", result) }

// destinations tells a job where to write any result. Outside its own directory,
// which the engine clears, it gets a name that no earlier try at it has used.
func (l *Loop) destinations(j *job, name string) map[string]part.Destination {
	destinations := map[string]part.Destination{}
	for result, to := range l.Results {
		if to.Dir == "" {
			to.Dir = j.resultDir(result)
		} else {
			to.Dir = storage.Join(to.Dir, name+"-"+rand.Text()[:8])
		}
		destinations[result] = to
	}
	return destinations
}

// destinationsUsed returns those of the results that a job wrote, as its counter file holds them.
func (l *Loop) destinationsUsed(task engine.Job, counters *step.Counters) map[string]part.Destination {
	used := map[string]part.Destination{}
	for result := range counters.Results {
		to := task.Params.Results[result]
		if l.Results[result].Dir == "" {
			to.Dir = ""
		}
		used[result] = to
	}
	return used
}

// Result is what a job wrote for the user.
type Result struct {
	publish.Source
	job *job
}

// Result returns the parts from the last job that wrote a result. If none did,
// as in a run that release 0.1.0 began, it is the records of fallback, which may be nil.
func (l *Loop) Result(name string, fallback *plan.Output) (Result, error) {
	for _, j := range slices.Backward(l.jobs) {
		from, wrote := j.Destinations[name]
		if !wrote {
			continue
		}
		if from.Dir == "" {
			from.Dir = j.resultDir(name)
		}
		return Result{publish.Source{From: from, Parts: j.Counters.Results[name], Consume: !l.KeepWork}, j}, nil
	}
	if fallback == nil {
		return Result{}, fmt.Errorf("no job wrote the %s", name)
	}
	result := Result{job: l.jobs[fallback.Job-1]}
	for i, p := range result.job.Parts {
		location := storage.Join(result.job.partsDir(), engine.PartName(i))
		result.Records = append(result.Records, publish.Records{Location: location, FileSize: p.Size, Size: p.Data})
	}
	return result, nil
}

// Forget makes the job that wrote a result count as not done.
func (l *Loop) Forget(result Result) error { return l.rewind(result.job) }
