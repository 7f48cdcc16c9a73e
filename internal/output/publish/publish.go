// Package publish puts a result where the user asked, whole or not at all.
//
// A result is first completed as a draft beside its target, and then renamed.
// A journal lets a resumed run go on from any point on that way.
package publish

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"io"
	"io/fs"

	"hashtomin/internal/storage"
)

// Source is a result as a job left it.
type Source struct {
	// Header goes in front of a single file.
	Header []byte
	Parts  []Part
	// Verify, if set, is asked before any part is touched.
	Verify func() error
	// Consume lets the parts be moved, which is much faster than copying them.
	Consume bool
}

// Part is a file whose first Bytes belong to the result.
type Part struct {
	Location string
	Bytes    int64
}

// Target is where a result goes.
type Target struct {
	Files storage.FS
	// Option is how the user named it, such as --output.
	Option   string
	Location string
	// Stream, if set, is written to in place of a Location.
	Stream io.Writer
	// Directory asks for a directory of parts.
	Directory bool
	Overwrite bool
	// Journal, if set, is a file among the run's state.
	Journal string
}

// progress is the content of a journal.
type progress struct {
	Target   string `json:"target"`
	Draft    string `json:"draft"`
	Complete bool   `json:"complete"`
}

// Publish writes the result.
func (t Target) Publish(ctx context.Context, source Source) error {
	w := &writer{ctx: ctx, files: t.Files, consume: source.Consume && t.Journal != ""}
	p, begun := t.recall()
	if !begun && source.Verify != nil {
		if err := source.Verify(); err != nil {
			return err
		}
	}
	switch {
	case t.Stream != nil:
		return w.copy(t.Stream, source)
	case isDevice(t.Location):
		return writeDevice(t.Location, func(device io.Writer) error { return w.copy(device, source) })
	case !begun:
		p = progress{Target: t.Location, Draft: draftBeside(t.Location)}
	}
	if !p.Complete {
		if err := t.writeDraft(w, p, source); err != nil {
			if !w.moved && !begun {
				_ = t.Files.RemoveAll(p.Draft) // The first error is the cause.
			}
			return err
		}
	}
	return t.commit(p.Draft)
}

// draftBeside chooses a name that readers of the directory skip.
func draftBeside(location string) string {
	return storage.Join(storage.Dir(location), ".hashtomin-"+rand.Text()[:12]+".draft")
}

func (t Target) writeDraft(w *writer, p progress, source Source) error {
	if err := t.note(p); err != nil {
		return err
	}
	if err := t.Files.MkdirAll(storage.Dir(p.Draft), 0o777); err != nil {
		return err
	}
	write := w.file
	if t.Directory {
		write = w.directory
	}
	if err := write(p.Draft, source); err != nil {
		return err
	}
	p.Complete = true
	return t.note(p)
}

func (t Target) commit(draft string) error {
	aside := draft + ".old"
	if !t.exists(draft) { // An earlier driver got this far.
		return t.Files.RemoveAll(aside)
	}
	// A run takes long enough for someone else to have come first.
	old, err := t.replaceable()
	if err != nil {
		return err
	}
	if old != nil && (old.Dir || t.Directory) {
		if err := t.Files.Rename(t.Location, aside); err != nil {
			return err
		}
	}
	if err := t.Files.Rename(draft, t.Location); err != nil {
		return err
	}
	return t.Files.RemoveAll(aside)
}

func (t Target) note(p progress) error {
	if t.Journal == "" {
		return nil
	}
	text, err := json.Marshal(p)
	if err != nil {
		return err
	}
	return storage.Commit(t.Files, t.Journal, text)
}

// recall returns how far an earlier driver came, if its work is still there.
func (t Target) recall() (p progress, begun bool) {
	if t.Journal == "" || t.Stream != nil {
		return p, false
	}
	text, err := storage.ReadFile(t.Files, t.Journal)
	if err != nil || json.Unmarshal(text, &p) != nil || p.Target != t.Location {
		return progress{}, false
	}
	return p, t.exists(p.Draft) || p.Complete && t.exists(t.Location)
}

// exists errs on the side of yes, so that the next step meets the error.
func (t Target) exists(location string) bool {
	_, err := t.Files.Stat(location)
	return !errors.Is(err, fs.ErrNotExist)
}
