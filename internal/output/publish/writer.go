package publish

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"hashtomin/internal/storage"
)

// copyChunk is how much is copied between two looks for an interruption.
const copyChunk = 64 << 20

// writer fills a draft. It can go over one that was left half done.
type writer struct {
	ctx     context.Context
	files   storage.FS
	consume bool
	moved   bool
}

func (w *writer) directory(dir string, source Source) error {
	if err := w.files.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for _, part := range source.Parts {
		if err := w.file(storage.Join(dir, storage.Base(part.Location)), Source{Parts: []Part{part}}); err != nil {
			return err
		}
	}
	return errors.Join(w.file(storage.Join(dir, markName), Source{}), w.file(storage.Join(dir, successName), Source{}))
}

func (w *writer) file(location string, source Source) error {
	if w.consume && len(source.Header) == 0 && len(source.Parts) == 1 {
		if err := w.move(source.Parts[0], location); !errors.Is(err, errors.ErrUnsupported) {
			return err
		}
	}
	fill := func(file io.Writer) error { return w.copy(file, source) }
	err := storage.Write(w.files, location, fill)
	if errors.Is(err, fs.ErrExist) {
		if err = w.files.RemoveAll(location); err == nil {
			err = storage.Write(w.files, location, fill)
		}
	}
	return err
}

// move leaves the part as it was if the filesystem cannot rename or cut it.
func (w *writer) move(part Part, location string) error {
	if err := w.files.Rename(part.Location, location); err != nil {
		// An earlier driver may have moved it.
		if moved, statErr := w.files.Stat(location); !errors.Is(err, fs.ErrNotExist) || statErr != nil || moved.Size < part.Bytes {
			return err
		}
	}
	err := w.files.Truncate(location, part.Bytes)
	if err == nil || w.files.Rename(location, part.Location) != nil {
		w.moved = true
	}
	return err
}

func (w *writer) copy(to io.Writer, source Source) error {
	if _, err := io.Copy(to, bytes.NewReader(source.Header)); err != nil {
		return err
	}
	for _, part := range source.Parts {
		if part.Bytes > 0 {
			if err := w.copyPart(to, part); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *writer) copyPart(to io.Writer, part Part) error {
	from, err := w.files.Open(part.Location)
	if err != nil {
		return err
	}
	defer from.Close()
	for left := part.Bytes; left > 0 && err == nil; left -= copyChunk {
		if err = w.ctx.Err(); err == nil {
			_, err = io.CopyN(to, from, min(left, copyChunk))
		}
	}
	if errors.Is(err, io.EOF) {
		return fmt.Errorf("%s is cut short", part.Location)
	}
	return err
}
