package task

import (
	"fmt"
	"regexp"

	"hashtomin/internal/input"
)

var (
	filesystem  = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9+.-]*:(//[^/]*)?`)
	beyondASCII = regexp.MustCompile(`[?[:^ascii:]]+`)
)

// SplitName returns as much of a location as is sure to reach a mapper. Hadoop
// respells the filesystem, and a JVM without a locale turns letters beyond
// ASCII into question marks. The files of a job must differ in it.
func SplitName(location string) string {
	return beyondASCII.ReplaceAllString(filesystem.ReplaceAllString(location, ""), "?")
}

func fileOfSplit(files []input.File, location string) (input.File, error) {
	name := SplitName(location)
	for _, file := range files {
		if SplitName(file.Location) == name {
			return file, nil
		}
	}
	return input.File{}, fmt.Errorf("%s is %q, which the spec does not list", inputVariable, location)
}
