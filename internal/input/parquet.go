package input

import (
	"errors"
	"path"
	"strings"

	"hashtomin/internal/input/dialect"
	"hashtomin/internal/input/parquet"
	"hashtomin/internal/storage"
)

// parquetFound is how the sampling of text ends when it meets a Parquet file.
type parquetFound struct{ location string }

func (p parquetFound) Error() string { return p.location + " is a Parquet file" }

// detectAll takes a Parquet file, and all others whose names end as its name
// does, for the parts of one table. So the driver opens few, however many they are.
func detectAll(files storage.FS, entries []storage.Entry, chosen dialect.Choices) ([]File, error) {
	list, err := detectText(files, entries, chosen)
	var found parquetFound
	if !errors.As(err, &found) {
		return list, err
	}
	isPart := func(entry storage.Entry) bool { return endingOf(entry.Location) == endingOf(found.location) }
	var parts, others []storage.Entry
	for _, entry := range entries {
		if isPart(entry) {
			parts = append(parts, entry)
		} else {
			others = append(others, entry)
		}
	}
	table, err := parquet.Detect(files, parts, chosen)
	if err != nil {
		return nil, err
	}
	rest, err := detectAll(files, others, chosen)
	if err != nil {
		return nil, err
	}
	list = make([]File, len(entries))
	for i, entry := range entries {
		if isPart(entry) {
			list[i] = File{Name: entry.Location, Location: entry.Location, Size: entry.Size, Dialect: table}
		} else {
			list[i], rest = rest[0], rest[1:]
		}
	}
	return list, nil
}

// endingOf leaves out an extension that only numbers the parts, such as .c000.
func endingOf(location string) string {
	if extension := path.Ext(location); !strings.ContainsAny(extension, "0123456789") {
		return extension
	}
	return ""
}

// HaveIntegerIDs reports whether the schemas of Parquet files show every id to
// be a 64-bit integer. Parquet files that were not sampled are taken to be like the others.
func HaveIntegerIDs(list []File) (have bool) {
	for i := range list {
		switch file := &list[i]; {
		case file.HasIntegerIDs():
			have = true
		case file.Size > 0 && (file.Deferred == nil || endingOf(file.Location) != ".parquet"):
			return false
		}
	}
	return have
}
