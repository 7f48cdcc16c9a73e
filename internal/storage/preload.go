package storage

import (
	"bytes"
	"io"
)

// preloadBytes is the largest file that it is quicker to read whole than to start a JVM for.
const preloadBytes = 1 << 20

// Preload reads the small files of a short list at once, unless they are local.
// It returns files, with those served from memory.
func Preload(files FS, list []Entry) (FS, error) {
	var small []Entry
	for _, file := range list {
		if !IsLocal(file.Location) && file.Size <= preloadBytes {
			small = append(small, file)
		}
	}
	contents, err := ReadEach(files, small)
	if err != nil {
		return nil, err
	}
	loaded := preloaded{files, map[string][]byte{}}
	for i, file := range small {
		loaded.contents[file.Location] = contents[i]
	}
	return loaded, nil
}

type preloaded struct {
	FS
	contents map[string][]byte
}

func (p preloaded) Open(location string) (io.ReadCloser, error) {
	return p.OpenAt(Entry{Location: location}, 0)
}

// OpenAt implements Positioner.
func (p preloaded) OpenAt(file Entry, offset int64) (io.ReadCloser, error) {
	content, loaded := p.contents[file.Location]
	if !loaded {
		return OpenAt(p.FS, file, offset)
	}
	r := bytes.NewReader(content)
	return keptOpen{r}, Skip(r, offset)
}
