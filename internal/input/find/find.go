// Package find turns an INPUT argument into a list of files.
package find

import (
	"path"
	"strings"

	"hashtomin/internal/input/dialect"
	"hashtomin/internal/storage"
)

// Files lists the files that an INPUT argument stands for, in name order: a
// file, a directory of parts with its subdirectories, or a glob. A name that
// exists is never taken for a glob.
func Files(files storage.FS, location string) ([]storage.Entry, error) {
	matches, err := match(files, location)
	if err != nil {
		return nil, dialect.BlameAccess(err)
	}
	found, err := filesUnder(files, matches)
	if err != nil {
		return nil, dialect.BlameAccess(err)
	}
	if len(found) > 0 {
		return found, nil
	}
	// A job that wrote no rows may leave its marker and no parts.
	if _, err := files.Stat(storage.Join(matches[0].Location, "_SUCCESS")); err == nil {
		return nil, nil
	}
	return nil, dialect.Badf("%s holds no files to read (names that start with _ or . are skipped)", location)
}

// match returns at least one file or directory.
func match(files storage.FS, location string) ([]storage.Entry, error) {
	entry, err := files.Stat(location)
	switch {
	case err == nil:
		return []storage.Entry{entry}, nil
	case !dialect.IsAbsent(err):
		return nil, err
	case !isPattern(location):
		return nil, dialect.Badf("%s: no such file or directory", location)
	}
	matches, err := glob(files, location)
	if err == nil && len(matches) == 0 {
		return nil, dialect.Badf("%s: no file has this name or matches it as a pattern", location)
	}
	return matches, err
}

// glob expands a pattern one path element at a time.
func glob(files storage.FS, pattern string) ([]storage.Entry, error) {
	entry, err := files.Stat(pattern)
	switch {
	case err == nil:
		return []storage.Entry{entry}, nil
	case !dialect.IsAbsent(err):
		return nil, err
	case !isPattern(pattern):
		return nil, nil
	}
	parents, err := glob(files, storage.Dir(pattern))
	if err != nil {
		return nil, err
	}
	var matches []storage.Entry
	for _, parent := range parents {
		if !parent.Dir {
			continue
		}
		children, err := files.List(parent.Location)
		if err != nil {
			return nil, err
		}
		for _, child := range children {
			ok, err := matchName(storage.Base(pattern), storage.Base(child.Location))
			if err != nil {
				return nil, dialect.Badf("%s: no such file, and not a valid pattern: check its brackets", pattern)
			}
			if ok {
				matches = append(matches, child)
			}
		}
	}
	return matches, nil
}

// matchName lets a hidden name match only a pattern that asks for it.
func matchName(pattern, name string) (bool, error) {
	if isHidden(name) && !isHidden(pattern) {
		return false, nil
	}
	return path.Match(strings.ReplaceAll(pattern, "[!", "[^"), name)
}

func filesUnder(files storage.FS, entries []storage.Entry) ([]storage.Entry, error) {
	var found []storage.Entry
	for _, entry := range entries {
		if !entry.Dir {
			found = append(found, entry)
			continue
		}
		children, err := files.List(entry.Location)
		if err != nil {
			return nil, err
		}
		var visible []storage.Entry
		for _, child := range children {
			if !isHidden(storage.Base(child.Location)) {
				visible = append(visible, child)
			}
		}
		below, err := filesUnder(files, visible)
		if err != nil {
			return nil, err
		}
		found = append(found, below...)
	}
	return found, nil
}

func isHidden(name string) bool { return strings.HasPrefix(name, "_") || strings.HasPrefix(name, ".") }

func isPattern(location string) bool {
	_, filePath := storage.Split(location)
	return strings.ContainsAny(filePath, "*?[")
}
