package parquet

import (
	"net/url"
	"strings"

	"hashtomin/internal/storage"
)

// hiveNull is the value that Hive, Spark and pyarrow give to the folder of rows whose key is null.
const hiveNull = "__HIVE_DEFAULT_PARTITION__"

// folderKey is a column whose value is in the name of a folder, as in day=2026-01-31/part-0.parquet.
type folderKey struct{ name, value string }

// folderKeys returns those on the way to a file, the outermost first.
func folderKeys(location string) (keys []folderKey) {
	_, path := storage.Split(storage.Dir(location))
	for folder := range strings.SplitSeq(path, "/") {
		name, value, isKey := strings.Cut(folder, "=")
		if !isKey || name == "" {
			continue
		}
		if value == hiveNull {
			value = ""
		}
		keys = append(keys, folderKey{unescape(name), unescape(value)})
	}
	return keys
}

// findFolderKey prefers the innermost.
func findFolderKey(location, name string) (value string, found bool) {
	for _, key := range folderKeys(location) {
		if key.name == name {
			value, found = key.value, true
		}
	}
	return value, found
}

func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}
