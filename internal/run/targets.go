package run

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"

	"hashtomin/internal/output/census"
	"hashtomin/internal/output/publish"
	"hashtomin/internal/output/report"
	"hashtomin/internal/output/stats"
	"hashtomin/internal/run/workdir"
	"hashtomin/internal/storage"
)

func (r *Request) stateDir() string { return storage.Join(r.WorkDir, workdir.Name) }

func (r *Request) openJournals() {
	r.Output.Journal = storage.Join(r.stateDir(), "output.json")
	if r.Dendrogram != nil {
		r.Dendrogram.Journal = storage.Join(r.stateDir(), "dendrogram.json")
	}
}

// checkTargets makes sure that nothing we write or delete is an input, or
// something else that we write.
func (r *Request) checkTargets() error {
	state := r.stateDir()
	_, inputs := r.allInputs()
	for _, location := range inputs {
		if publish.Holds(state, location) || publish.Holds(location, state) {
			return fmt.Errorf("%w: %s and the input %s lie one inside the other; choose another --work-dir", workdir.ErrRefused, state, location)
		}
	}
	protected := append(inputs, state)
	for _, target := range []*publish.Target{&r.Output, r.Dendrogram, r.Stats, r.Report} {
		if target == nil || target.Stream != nil {
			continue
		}
		if publish.Holds(state, target.Location) {
			return fmt.Errorf("%w: %s %s lies inside %s, which is deleted", workdir.ErrRefused, target.Option, target.Location, state)
		}
		if err := target.Check(protected); err != nil {
			return err
		}
		protected = append(protected, target.Location)
	}
	return nil
}

// describe writes --stats and --report.
func (r *Request) describe(ctx context.Context, summary stats.Run, graph *census.Census) error {
	if r.Stats != nil {
		text, err := json.MarshalIndent(summary, "", "  ")
		if err != nil {
			return err
		}
		if err := r.Stats.Publish(ctx, publish.Source{Header: append(text, '\n')}); err != nil {
			return err
		}
	}
	if r.Report == nil {
		return nil
	}
	var page bytes.Buffer
	if err := report.Write(&page, summary, graph); err != nil {
		return err
	}
	return r.Report.Publish(ctx, publish.Source{Header: page.Bytes()})
}
