package storage

import (
	"errors"
	"io"
	"io/fs"
)

// A Replacer is an FS that can do all of Replace in one operation. That matters
// where each starts a JVM.
type Replacer interface {
	Replace(location string) (io.WriteCloser, error)
}

// Replace is Create for a name that is ours alone: it makes the directories
// that are missing, and drops a file that is in the way. The file may be seen
// before it is complete.
func Replace(files FS, location string) (io.WriteCloser, error) {
	if replacer, ok := files.(Replacer); ok {
		return replacer.Replace(location)
	}
	w, err := files.Create(location)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = files.MkdirAll(Dir(location), 0o777)
	case errors.Is(err, fs.ErrExist):
		err = files.RemoveAll(location)
	default:
		return w, err
	}
	if err != nil {
		return nil, err
	}
	return files.Create(location)
}

// WriteFile writes a small file as Replace does.
func WriteFile(files FS, location string, data []byte) error {
	w, err := Replace(files, location)
	if err != nil {
		return err
	}
	_, err = w.Write(data)
	if err != nil {
		_ = w.Close() // The first error is the cause.
		return err
	}
	return w.Close()
}
