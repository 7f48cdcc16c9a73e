package input

import (
	"cmp"
	"path"
	"regexp"
	"slices"

	"hashtomin/internal/input/detect"
	"hashtomin/internal/input/dialect"
	"hashtomin/internal/storage"
)

var (
	// partName matches what Hadoop, Spark, Hive, DuckDB, Dask and split(1) call their output.
	partName  = regexp.MustCompile(`^(part[-_.]?([mr]-)?\d+|\d{5,}_\d+|data_\d+|\d+\.part|x[a-z]{2}$)`)
	partition = regexp.MustCompile(`/[^/=]+=[^/]*`)
)

// tableOf returns a key that the parts of one table share, or "" for a file that is no part.
func tableOf(location string) string {
	name := storage.Base(location)
	if !partName.MatchString(name) {
		return ""
	}
	return partition.ReplaceAllString(storage.Dir(location), "") + "/*" + path.Ext(dialect.CodecSuffix.ReplaceAllString(name, ""))
}

func detectTables(files storage.FS, entries []storage.Entry, chosen dialect.Choices) (map[string]*detect.Table, error) {
	var keys []string
	parts := map[string][]storage.Entry{}
	for _, entry := range entries {
		if key := tableOf(entry.Location); key != "" && entry.Size > 0 {
			if parts[key] = append(parts[key], entry); len(parts[key]) == 1 {
				keys = append(keys, key)
			}
		}
	}
	tables := map[string]*detect.Table{}
	for _, key := range keys {
		var heads []*detect.Sample
		for _, entry := range partsToPool(parts[key]) {
			head, err := sampleFile(files, entry.Location, chosen)
			if err != nil {
				return nil, err
			}
			if !head.IsBlank() {
				heads = append(heads, head)
			}
		}
		if len(heads) > 0 {
			tables[key] = detect.Pool(heads, chosen)
		}
	}
	return tables, nil
}

// partsToPool takes the first part, which alone may have the header, and the largest others.
func partsToPool(parts []storage.Entry) []storage.Entry {
	slices.SortStableFunc(parts[1:], func(a, b storage.Entry) int { return cmp.Compare(b.Size, a.Size) })
	return parts[:min(len(parts), detect.PooledParts)]
}
