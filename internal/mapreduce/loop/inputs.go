package loop

import (
	"fmt"

	"hashtomin/internal/input"
	"hashtomin/internal/storage"
)

func (l *Loop) stagingDir() string { return storage.Join(l.Dir, "input") }

// stage returns the files of the input with that name, as tasks can read them, and their size.
func (l *Loop) stage(name string) (files []input.File, size int64, err error) {
	files, size = l.Inputs, l.Setting().InputBytes
	if name != "" {
		side, exists := l.SideInputs[name]
		if !exists {
			return nil, 0, fmt.Errorf("a job reads the input %q, which the run does not have", name)
		}
		files, size = side.Files, side.Bytes
	}
	if staged, done := l.staged[name]; done {
		return staged, size, nil
	}
	if l.staged == nil {
		if err := l.Files.RemoveAll(l.stagingDir()); err != nil {
			return nil, 0, err
		}
		l.staged = map[string][]input.File{}
	}
	files, err = l.Engine.Stage(l.ctx, files, storage.Join(l.stagingDir(), name))
	if err != nil {
		return nil, 0, err
	}
	l.staged[name] = files
	return files, size, nil
}
