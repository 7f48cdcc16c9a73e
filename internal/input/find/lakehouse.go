package find

import (
	"regexp"
	"slices"
	"strings"

	"hashtomin/internal/input/dialect"
	"hashtomin/internal/storage"
)

// A Delta, Iceberg or Hudi table is Parquet files and a log that says which of
// their rows still count. To read the files alone would bring back deleted rows.

func refuseTable(location, kind string) error {
	return dialect.Badf("%s is %s table, whose files still hold the rows that were deleted or replaced: "+
		"export the table to plain Parquet, and give that", location, kind)
}

// checkDirectory refuses the directory of a table.
func (l *listings) checkDirectory(dir string, children []storage.Entry) error {
	for _, child := range children {
		switch name := storage.Base(child.Location); {
		case name == "_delta_log":
			return refuseTable(dir, "a Delta")
		case name == ".hoodie":
			return refuseTable(dir, "a Hudi")
		case name == "metadata" && child.Dir && l.holdsIcebergMetadata(child.Location):
			return refuseTable(dir, "an Iceberg")
		}
	}
	return nil
}

var (
	// innerFolders lie between a table's directory and its files: partitions, or Delta's random prefixes.
	innerFolders = regexp.MustCompile(`(/[^/=]+=[^/]*)+$|/[0-9A-Za-z]{2}$`)
	// hudiName is a file's group, the task that wrote it and the time of the commit.
	hudiName = regexp.MustCompile(`^[-0-9a-f]+_\d+-\d+-\d+_\d{14,17}\.parquet$`)
)

// checkEnclosing refuses a file of a table, however it was reached. It asks about each directory once.
func (l *listings) checkEnclosing(location string) error {
	if hudiName.MatchString(storage.Base(location)) {
		return refuseTable(location, "part of a Hudi")
	}
	dir := innerFolders.ReplaceAllString(storage.Dir(location), "")
	if !strings.HasSuffix(location, ".parquet") || dir == "" || l.checked[dir] {
		return nil
	}
	l.checked[dir] = true
	if storage.Base(dir) == "data" && l.holdsIcebergMetadata(storage.Join(storage.Dir(dir), "metadata")) {
		return refuseTable(location, "part of an Iceberg")
	}
	if _, isListed := l.byDir[dir]; isListed && !slices.ContainsFunc(l.byDir[dir], isDeltaLog) {
		return nil
	}
	if _, err := l.Stat(storage.Join(dir, "_delta_log")); err == nil {
		return refuseTable(location, "part of a Delta")
	}
	return nil
}

func isDeltaLog(entry storage.Entry) bool { return storage.Base(entry.Location) == "_delta_log" }

func (l *listings) holdsIcebergMetadata(dir string) bool {
	entries, _ := l.List(dir) // Most often there is no such directory.
	return slices.ContainsFunc(entries, func(e storage.Entry) bool { return strings.Contains(storage.Base(e.Location), ".metadata.json") })
}
