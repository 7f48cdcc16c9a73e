package storage

import (
	"bytes"
	"io"
)

const (
	// largestPreloaded is the largest file that it is quicker to pass through than to start a JVM for.
	largestPreloaded = 16 << 20
	// headBytes is how much of it is kept.
	headBytes = 1 << 20
)

// Preload reads the starts of a short list of files at once, but for those that
// are local or large. It returns files, with those starts served from memory.
func Preload(files FS, list []Entry) (FS, error) {
	var small []Entry
	for _, file := range list {
		if !IsLocal(file.Location) && file.Size <= largestPreloaded {
			small = append(small, file)
		}
	}
	sequence := OpenEach(files, small)
	defer sequence.Close()
	loaded := preloaded{files, map[string]head{}}
	for _, file := range small {
		r, err := sequence.Next()
		if err != nil {
			return nil, err
		}
		content, err := io.ReadAll(io.LimitReader(r, headBytes))
		if err != nil {
			return nil, err
		}
		loaded.heads[file.Location] = head{file, content}
	}
	return loaded, nil
}

type head struct {
	file    Entry
	content []byte
}

type preloaded struct {
	FS
	heads map[string]head
}

func (p preloaded) Open(location string) (io.ReadCloser, error) {
	return p.OpenAt(Entry{Location: location}, 0)
}

// OpenAt implements Positioner.
func (p preloaded) OpenAt(file Entry, offset int64) (io.ReadCloser, error) {
	h, loaded := p.heads[file.Location]
	r := bytes.NewReader(h.content)
	switch {
	case loaded && len(h.content) < headBytes:
		return keptOpen{r}, Skip(r, offset)
	case loaded && offset == 0:
		return &continued{head: r, files: p.FS, file: h.file}, nil
	}
	return OpenAt(p.FS, file, offset)
}

// continued opens its file only if it is read past its head.
type continued struct {
	head  *bytes.Reader
	files FS
	file  Entry
	rest  io.ReadCloser
}

func (c *continued) Read(p []byte) (int, error) {
	if c.head.Len() > 0 {
		return c.head.Read(p)
	}
	if c.rest == nil {
		rest, err := OpenAt(c.files, c.file, c.head.Size())
		if err != nil {
			return 0, err
		}
		c.rest = rest
	}
	return c.rest.Read(p)
}

func (c *continued) Close() error {
	if c.rest == nil {
		return nil
	}
	return c.rest.Close()
}
