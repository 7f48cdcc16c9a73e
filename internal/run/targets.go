package run

import (
	"fmt"
	"maps"
	"slices"

	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/part"
	"hashtomin/internal/output/publish"
	"hashtomin/internal/run/workdir"
	"hashtomin/internal/storage"
)

func (r *Request) stateDir() string { return storage.Join(r.WorkDir, workdir.Name) }

// namedTarget is where a result goes that jobs write under this name.
type namedTarget struct {
	name string
	*publish.Target
}

// resultTargets returns those that jobs write, in the order of publishing. The
// labels come last, so that any failure leaves them unpublished.
func (r *Request) resultTargets() (targets []namedTarget) {
	if r.Dendrogram != nil {
		targets = append(targets, namedTarget{step.DendrogramResult, r.Dendrogram})
	}
	for _, name := range slices.Sorted(maps.Keys(r.Results)) {
		if r.Results[name] != nil {
			targets = append(targets, namedTarget{name, r.Results[name]})
		}
	}
	return append(targets, namedTarget{step.LabelsResult, &r.Output})
}

// allTargets returns every target that was asked for, --output first.
func (r *Request) allTargets() (targets []*publish.Target) {
	for _, target := range slices.Backward(r.resultTargets()) {
		targets = append(targets, target.Target)
	}
	return slices.DeleteFunc(append(targets, r.Stats, r.Report), func(t *publish.Target) bool { return t == nil })
}

// chooseDrafts gives a draft to each target that needs one, and returns them.
func (r *Request) chooseDrafts() (drafts []string) {
	for _, target := range r.allTargets() {
		target.ChooseDraft(r.WorkDir)
		if target.DraftDir != "" {
			drafts = append(drafts, target.DraftDir)
		}
	}
	return drafts
}

func (r *Request) destinations() map[string]part.Destination {
	destinations := map[string]part.Destination{}
	for _, target := range r.resultTargets() {
		destinations[target.name] = target.Destination()
	}
	return destinations
}

func (r *Request) isInsideOutput(target *publish.Target) bool {
	return r.Output.Directory && target != &r.Output && target.Stream == nil && publish.Holds(r.Output.Location, target.Location)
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
	for _, target := range r.allTargets() {
		if target.Stream != nil {
			continue
		}
		if publish.Holds(state, target.Location) {
			return fmt.Errorf("%w: %s %s lies inside %s, which is deleted", workdir.ErrRefused, target.Option, target.Location, state)
		}
		if r.isInsideOutput(target) && target != r.Stats && target != r.Report {
			return fmt.Errorf("%w %s %s: it lies inside the result's directory; choose another name", publish.ErrRefused, target.Option, target.Location)
		}
		if err := target.Check(protected); err != nil {
			return err
		}
		protected = append(protected, target.Location)
	}
	return nil
}
