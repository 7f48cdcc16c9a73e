package publish

import (
	"cmp"
	"context"
	"io"

	"hashtomin/internal/storage"
)

// wholeFile is where a result that is one file is joined, or moved from the work directory.
func (t Target) wholeFile() string { return storage.Join(t.DraftDir, "whole") }

// holdsMoved reports whether an earlier driver has moved a result's only part into the draft.
func (t Target) holdsMoved(source Source) bool {
	return len(source.Parts) == 1 && !t.InPlace() && !t.Directory &&
		checkContent(t.Files, t.wholeFile(), source.Parts[0].Fingerprint) == nil
}

// prepareFile copies the parts only if there are several, or the one cannot be moved.
func (d *Draft) prepareFile(ctx context.Context) error {
	t, source := d.target, d.source
	d.file = t.wholeFile()
	if len(source.Parts) == 1 && d.takeOnlyPart() {
		d.Fingerprint = source.Parts[0].Fingerprint
		return nil
	}
	file, err := storage.Replace(t.Files, d.file)
	if err != nil {
		return err
	}
	err = source.join(ctx, t.Files, io.MultiWriter(file, &d.Fingerprint))
	return cmp.Or(err, file.Close())
}

// takeOnlyPart gives up at any error. A rename is refused in many words: between
// filesystems, into an encryption zone, or between the namespaces of a router.
func (d *Draft) takeOnlyPart() bool {
	t, source := d.target, d.source
	location := source.From.Location(source.Parts[0])
	if storage.Dir(source.From.Dir) == t.DraftDir {
		d.file = location
		return true
	}
	moved := source.Consume && t.Files.MkdirAll(t.DraftDir, 0o777) == nil && t.Files.Rename(location, d.file) == nil
	if moved || t.holdsMoved(source) {
		d.movedFrom = location
		return true
	}
	return false
}

func (d *Draft) commitFile() error {
	t := d.target
	// A run takes long enough for someone else to have come first.
	old, err := t.replaceable()
	if err == nil && old != nil && old.Dir {
		err = t.remove(*old)
	}
	if err == nil {
		err = t.Files.Rename(d.file, t.Location)
	}
	if err != nil {
		return err
	}
	return checkSize(t.Files, t.Location, d.Fingerprint.Size)
}
