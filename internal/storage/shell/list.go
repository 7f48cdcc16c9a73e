package shell

import (
	"fmt"
	"strings"

	"hashtomin/internal/storage"
)

// argumentBytes keeps a command well within what Linux and macOS allow.
const argumentBytes = 512 << 10

// fitting returns how many of n items go into one command: at least one.
func fitting(n int, bytesOf func(i int) int) int {
	const pointers = 16 // The system counts those to an item's two arguments.
	total := 0
	for i := range n {
		total += bytesOf(i) + pointers
		if total > argumentBytes {
			return max(i, 1)
		}
	}
	return n
}

// -stat prints bare names, so the listings of several directories are told
// apart by asking between them for the local root, whose name alone is empty.
const localRoot = "file:///"

// ListEach lists thousands of directories with each command.
func (f FS) ListEach(dirs []string) (listings [][]storage.Entry, err error) {
	for len(dirs) > 0 {
		n := fitting(len(dirs), func(i int) int { return len(dirs[i]) + len(localRoot) })
		some, err := f.listTogether(dirs[:n])
		if err != nil {
			return nil, err
		}
		listings, dirs = append(listings, some...), dirs[n:]
	}
	return listings, nil
}

func (f FS) listTogether(dirs []string) (listings [][]storage.Entry, err error) {
	args := []string{"-stat", statFormat}
	for _, dir := range dirs {
		args = append(args, storage.Join(escape(dir), "*"), localRoot)
	}
	stat, err := f.uncheckedCommand("stat", dirs[0], args...)
	if err != nil {
		return nil, err
	}
	output, exit := stat.Output()
	if exit != nil && !stat.excuseEmptyDirs() {
		return nil, stat.explain(exit)
	}
	entries, err := parseEntries(output)
	if err != nil {
		return nil, stat.describe(err)
	}
	var children []storage.Entry
	for _, entry := range entries {
		if entry.Location != "" {
			children = append(children, entry)
		} else if len(listings) < len(dirs) {
			listings, children = append(listings, placed(dirs[len(listings)], children)), nil
		}
	}
	if len(listings) != len(dirs) {
		return nil, stat.describe(fmt.Errorf("`hadoop fs` listed %d of %d directories", len(listings), len(dirs)))
	}
	return listings, nil
}

// excuseEmptyDirs drops the complaints that a star matched nothing, and
// reports whether they were all that was wrong.
func (c *command) excuseEmptyDirs() bool {
	said := c.stderr.String()
	c.stderr.Reset()
	excused, others := false, false
	for line := range strings.Lines(said) {
		if strings.HasSuffix(strings.TrimSpace(line), "/*': No such file or directory") {
			excused = true
			continue
		}
		others = others || strings.HasPrefix(strings.TrimPrefix(line, "-"), c.verb+": ")
		c.stderr.WriteString(line)
	}
	return excused && !others && c.ProcessState.ExitCode() == 1
}
