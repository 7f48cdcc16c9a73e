package publish

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"hashtomin/internal/output/part"
	"hashtomin/internal/storage"
)

// Records is a part of a result as release 0.1.0 wrote it: a file of FileSize
// bytes, of which the first Size are lines, and the rest counters. The driver
// has to copy such a result.
type Records struct {
	Location       string
	Size, FileSize int64
}

// findRecords returns the source with each file's present location. Release
// 0.1.0 moved each into its draft, or made it the draft, and then cut it.
func findRecords(files storage.FS, source Source) (Source, error) {
	source.Records = slices.Clone(source.Records)
	for i, r := range source.Records {
		err := checkSize(files, r.Location, r.FileSize)
		if errors.Is(err, ErrLost) && source.OldDraft != "" {
			moved, statErr := files.Stat(source.OldDraft)
			if statErr == nil && moved.Dir {
				moved, statErr = files.Stat(storage.Join(source.OldDraft, storage.Base(r.Location)))
			} else if len(source.Records) > 1 {
				return source, err
			}
			if statErr == nil && (moved.Size == r.Size || moved.Size == r.FileSize) {
				source.Records[i].Location, err = moved.Location, nil
			}
		}
		if err != nil {
			return source, err
		}
	}
	return source, nil
}

// copyRecords writes text and records into the draft, as a job would have written them.
func (t Target) copyRecords(ctx context.Context, source Source) (Source, error) {
	text, groups := source.Text, [][]Records{source.Records}
	if t.Directory {
		text, groups = nil, slices.Collect(slices.Chunk(source.Records, 1))
	}
	copied := Source{From: part.Destination{Dir: storage.Join(t.DraftDir, "copy"), Layout: t.Destination().Layout}}
	for partition, records := range groups {
		w := part.Create(t.Files, copied.From, partition, 0)
		copyErr := writeRecords(interruptible{ctx, w}, t.Files, text, records)
		written, closeErr := w.Close()
		if err := cmp.Or(copyErr, closeErr); err != nil {
			return copied, err
		}
		copied.Parts = append(copied.Parts, written)
	}
	return copied, nil
}

func writeRecords(out io.Writer, files storage.FS, text []byte, records []Records) error {
	if _, err := out.Write(text); err != nil {
		return err
	}
	for _, r := range records {
		file, err := files.Open(r.Location)
		if err != nil {
			return err
		}
		_, err = io.CopyN(out, file, r.Size)
		file.Close()
		if errors.Is(err, io.EOF) {
			return lost(r.Location, r.FileSize)
		} else if err != nil {
			return err
		}
	}
	return nil
}
