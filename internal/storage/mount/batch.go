package mount

import (
	"errors"
	"io"
	"slices"

	"hashtomin/internal/storage"
	"hashtomin/internal/storage/hdfs"
)

// ListEach implements storage.Batcher.
func (f *Files) ListEach(dirs []string) ([][]storage.Entry, error) {
	return ask(f, dirs[0], func(files storage.FS) ([][]storage.Entry, error) { return storage.ListEach(files, dirs) })
}

// OpenAt implements storage.Positioner.
func (f *Files) OpenAt(file storage.Entry, offset int64) (io.ReadCloser, error) {
	return ask(f, file.Location, func(files storage.FS) (io.ReadCloser, error) { return storage.OpenAt(files, file, offset) })
}

// OpenEach implements storage.Batcher. The files may be on several filesystems.
func (f *Files) OpenEach(list []storage.Entry) storage.Sequence {
	return &sequence{files: f, rest: list}
}

// A sequence hands each run of files on one filesystem to that filesystem.
type sequence struct {
	files *Files
	rest  []storage.Entry

	run     storage.Sequence
	pending int // How many of rest belong to the run.
}

func (s *sequence) Next() (io.Reader, error) {
	if len(s.rest) == 0 {
		return nil, io.EOF
	}
	if s.pending == 0 {
		if err := s.startRun(s.files.route); err != nil {
			return nil, err
		}
	}
	file, err := s.run.Next()
	// Where one file is erasure-coded or encrypted, so are its neighbours.
	if errors.Is(err, hdfs.ErrNeedsJava) {
		err = s.startRun(func(string) (storage.FS, error) { return s.files.shell() })
		if err == nil {
			file, err = s.run.Next()
		}
	}
	if err != nil {
		return nil, err
	}
	s.rest = s.rest[1:]
	s.pending--
	return file, nil
}

func (s *sequence) startRun(route func(location string) (storage.FS, error)) error {
	if err := s.Close(); err != nil {
		return err
	}
	files, err := route(s.rest[0].Location)
	if err != nil {
		return err
	}
	s.pending = slices.IndexFunc(s.rest, func(file storage.Entry) bool {
		return storage.Root(file.Location) != storage.Root(s.rest[0].Location)
	})
	if s.pending < 0 {
		s.pending = len(s.rest)
	}
	s.run = storage.OpenEach(files, s.rest[:s.pending])
	return nil
}

func (s *sequence) Close() error {
	if s.run == nil {
		return nil
	}
	run := s.run
	s.run, s.pending = nil, 0
	return run.Close()
}
