package run

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/mapreduce/engine"
	"hashtomin/internal/mapreduce/loop"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/publish"
	"hashtomin/internal/run/workdir"
	"hashtomin/internal/storage"
)

const firstJob = state + "/001-note"

// meddler is an engine that leaves one job to a function, which may run it.
type meddler struct {
	engine.Engine
	number int
	meddle func(job engine.Job, run func(engine.Job) error) error
}

func (m meddler) Run(ctx context.Context, job engine.Job) error {
	run := func(job engine.Job) error { return m.Engine.Run(ctx, job) }
	if job.Params.Job != m.number {
		return run(job)
	}
	return m.meddle(job, run)
}

func inPlaceOfJob(number int, meddle func(engine.Job, func(engine.Job) error) error) func(*Request) {
	return func(r *Request) { r.Engine.Engine = meddler{r.Engine.Engine, number, meddle} }
}

// afterJob calls a function when a job has ended, and the loop has yet to look at it.
func afterJob(number int, then func(engine.Job)) func(*Request) {
	return inPlaceOfJob(number, func(job engine.Job, run func(engine.Job) error) error {
		defer then(job)
		return run(job)
	})
}

func (j *job) stopAfterFirstJob() {
	require.ErrorIs(j, j.run(inPlaceOfJob(2, func(engine.Job, func(engine.Job) error) error { return errStopped })), errStopped)
}

func (j *job) replace(key, old, new string) {
	require.Contains(j, j.objects[key], old)
	j.objects[key] = strings.Replace(j.objects[key], old, new, 1)
}

func TestAJobThatWentWrongIsNotCommitted(t *testing.T) {
	for want, spoil := range map[string]func(j *job){
		"holds 0 bytes of records, but its task wrote 2": func(j *job) { j.objects[firstJob+"/output/part-00001"] = "" },
		"more than the 2 reducers that were asked for":   func(j *job) { j.objects[firstJob+"/output/part-00002"] = "2\n" },
		"_counters-00001 is missing":                     func(j *job) { delete(j.objects, firstJob+"/output/_counters-00001") },
		"no mapper's counters arrived":                   func(j *job) { j.replace(firstJob+"/output/_counters-00000", step.MapTasks, "other") },
		"another driver has taken":                       func(j *job) { j.objects[state+"/owner"] = "elsewhere 1" },
	} {
		j := newJob(t, 2, nil)
		assert.ErrorContains(t, j.run(afterJob(1, func(engine.Job) { spoil(j) })), want)
		assert.Empty(t, j.under(firstJob+"/counters.json"), want)
		assert.Empty(t, j.under(out), want)
	}
}

func TestAJobThatMissedSomeOfItsInputIsNotCommitted(t *testing.T) {
	j := newJob(t, 2, nil)
	err := j.run(inPlaceOfJob(2, func(job engine.Job, run func(engine.Job) error) error {
		job.Parts = job.Parts[1:]
		return run(job)
	}))
	assert.ErrorContains(t, err, "it read 1 records of 2")
	assert.Empty(t, j.under(out))
}

func TestAPartOfAnotherSizeIsNotReadThoughItHasAsManyRecords(t *testing.T) {
	j := newJob(t, 2, nil)
	j.stopAfterFirstJob()
	j.replace(firstJob+"/output/part-00001", "1", "11")
	assert.ErrorContains(t, j.run(), "is lost or cut")
	assert.Empty(t, j.started)
}

func TestTheCounterFileOfALaterReleaseIsRefused(t *testing.T) {
	j := newJob(t, 2, nil)
	j.stopAfterFirstJob()
	j.replace(firstJob+"/counters.json", `"format": `, `"format": 9`)
	assert.ErrorContains(t, j.run(), "has format version 9")
}

func TestOneResumeGoesBackAsFarAsTheLossReaches(t *testing.T) {
	s := siteOf(t, 2000)
	require.ErrorIs(t, s.execute(storage.Local{}, func(r *Request) { r.MaxRounds = 3 }), loop.ErrRounds)
	for _, job := range []string{"002", "003"} {
		require.NoError(t, os.Remove(s.dir+"/hashtomin-work/"+job+"-auto-contract/output/part-00001"))
	}
	require.ErrorContains(t, s.execute(storage.Local{}, nil), "is lost or cut")

	require.NoError(t, s.execute(storage.Local{}, nil))
	assert.Equal(t, "001-auto-start", s.started[0])
	s.requireRightResult()
}

func TestAFileThatAppearedDuringTheRunIsKept(t *testing.T) {
	j := newJob(t, 2, nil)
	err := j.run(afterJob(2, func(engine.Job) { j.objects[out] = "theirs" }))
	assert.ErrorIs(t, err, publish.ErrRefused)
	assert.Equal(t, "theirs", j.objects[out])
}

func TestOverwriteSparesAResultThatHoldsAFileOfTheUsers(t *testing.T) {
	j := newJob(t, 2, directory)
	require.NoError(t, j.run())
	j.objects[out+"/remarks.txt"] = "mine"
	assert.ErrorIs(t, j.run(overwrite), publish.ErrRefused)
	assert.Equal(t, "mine", j.objects[out+"/remarks.txt"])
}

func TestADirectoryWithAStrayPartIsNotMarkedAsWhole(t *testing.T) {
	j := newJob(t, 2, directory)
	err := j.run(afterJob(2, func(job engine.Job) {
		j.objects[job.Params.Results[step.LabelsResult].AttemptDir(0)+"/part-00007"] = "7\t7\n"
	}))
	assert.ErrorContains(t, err, "should not hold part-00007")
	assert.Empty(t, j.under(out+"/_SUCCESS"))
}

// halfDeleter breaks off its deletion of the result after the first part.
type halfDeleter struct{ *store }

func (h halfDeleter) RemoveAll(location string) error {
	if location != out {
		return h.store.RemoveAll(location)
	}
	return errors.Join(h.store.RemoveAll(out+"/part-00000"), errStopped)
}

func TestHalfADeletedResultIsNotMarkedAsWhole(t *testing.T) {
	j := newJob(t, 2, directory)
	require.NoError(t, j.run())
	require.ErrorIs(t, j.run(overwrite, func(r *Request) { r.Output.Files = halfDeleter{j.store} }), errStopped)
	assert.Empty(t, j.under(out+"/_SUCCESS"))
}

// cutter is a store whose renames cut the result short, and say nothing.
type cutter struct{ *store }

func (c cutter) Rename(from, to string) error {
	if to == out {
		c.objects[from] = c.objects[from][1:]
	}
	return c.store.Rename(from, to)
}

func TestAFileIsCheckedWhereItStands(t *testing.T) {
	j := newJob(t, 2, nil)
	assert.ErrorIs(t, j.run(func(r *Request) { r.Output.Files = cutter{j.store} }), publish.ErrLost)
}

func TestPartsThatWereWrittenBesideAnotherTargetAreWrittenAgain(t *testing.T) {
	j := newJob(t, 2, directory)
	require.Error(t, j.run(failingStats))
	j.zone = bucket + "/zone/" // No rename leads there.
	require.NoError(t, j.run(func(r *Request) { r.Output.Location = j.zone + "out" }))
	assert.Equal(t, []string{"002-label"}, j.started)
	assert.Equal(t, j.rows(1), j.content(j.zone+"out"))
}

func TestOnlyADraftIsDeletedAsOne(t *testing.T) {
	files := newStore()
	files.objects[out] = "a result"
	assert.ErrorContains(t, publish.RemoveDraft(files, out), "is not a draft")
	assert.Contains(t, files.objects, out)
}

func TestTheJournalOfAnotherRunProvesNothing(t *testing.T) {
	j := newJob(t, 1, overwrite)
	require.NoError(t, j.run(func(r *Request) { r.KeepWork = true }))
	// This is what a driver leaves if it is killed just before the end of its clean-up.
	journal := j.objects[state+"/"+workdir.JournalName]
	require.NoError(t, j.RemoveAll(state))
	j.objects[state+"/"+workdir.FinishedName] = journal

	j.seed = 2
	require.NoError(t, j.run())
	assert.Equal(t, rowsOf(2, 0), j.content(out))
}
