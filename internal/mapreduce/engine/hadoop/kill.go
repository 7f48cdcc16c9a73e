package hadoop

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"slices"

	"hashtomin/internal/mapreduce/engine"
)

// jobTool returns the arguments for `mapred job ARGS`.
func (c client) jobTool(args ...string) []string {
	return slices.Concat([]string{"org.apache.hadoop.mapred.JobClient"}, c.user.options(), args)
}

// tag starts the name of every attempt at a job, so that one can be found even
// if its driver died before learning its id. `mapred job -list` shows just
// these 20 characters.
func tag(job engine.Job) string {
	sum := sha256.Sum256([]byte(job.Dir))
	return fmt.Sprintf("hashtomin-%x", sum[:5])
}

// kill ends every running attempt at a job. The id of one may be known.
func (c client) kill(ctx context.Context, job engine.Job, id string) (err error) {
	ids := []string{id}
	if id == "" {
		ids, err = c.running(ctx, job)
		if err != nil {
			return fmt.Errorf("cannot tell whether a job called %s is still running: %w", tag(job), err)
		}
	}
	for _, id := range ids {
		refusal := c.tool(ctx, func(string) {}, c.jobTool("-kill", id)...)
		if refusal == nil {
			continue
		}
		// It is no fault if the job has ended by itself.
		if left, err := c.running(ctx, job); err != nil || slices.Contains(left, id) {
			return fmt.Errorf("%s may still be running; end it with `mapred job -kill %[1]s`: %w", id, cmp.Or(err, refusal))
		}
	}
	return nil
}

func (c client) running(ctx context.Context, job engine.Job) ([]string, error) {
	list := &jobList{name: tag(job)}
	if err := c.tool(ctx, list.read, c.jobTool("-list")...); err != nil && !list.localRunner {
		return nil, err
	}
	if !list.nameless {
		return list.ids, nil
	}
	err := c.tool(ctx, list.read, "org.apache.hadoop.yarn.client.cli.ApplicationCLI", "application", "-list")
	return list.ids, err
}
