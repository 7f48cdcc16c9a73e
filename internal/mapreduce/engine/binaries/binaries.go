// Package binaries finds the mapper and reducer that belong with this driver.
package binaries

import (
	"debug/buildinfo"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"hashtomin/internal/mapreduce/task"
	"hashtomin/internal/version"
)

// Platform is a system and an architecture, by Go's names.
type Platform struct{ OS, Arch string }

// Here is the platform of this process.
var Here = Platform{runtime.GOOS, runtime.GOARCH}

func (p Platform) String() string { return p.OS + "/" + p.Arch }

// Pair holds the absolute paths of the two task binaries.
type Pair struct{ Mapper, Reducer string }

// Find returns the first pair that is built for platform from this driver's
// version. It looks in dir if one is given, else beside the driver and on PATH.
// In each place it also tries a subdirectory such as linux-amd64.
func Find(dir string, platform Platform) (Pair, error) {
	places := []string{dir}
	if dir == "" {
		places = usualPlaces()
	}
	var cause error
	for _, place := range places {
		// The last is where `go install` puts what it builds for another platform.
		for _, sub := range []string{platform.OS + "-" + platform.Arch, ".", platform.OS + "_" + platform.Arch} {
			pair, err := pairIn(filepath.Join(place, sub), platform)
			if err == nil {
				return pair, nil
			}
			if cause == nil && !errors.Is(err, fs.ErrNotExist) {
				cause = err
			}
		}
	}
	if cause == nil && dir != "" {
		cause = fmt.Errorf("%s does not hold both mapper and reducer", dir)
	} else if cause == nil {
		cause = errors.New("no mapper and reducer beside the driver or on PATH")
	}
	return Pair{}, fmt.Errorf("%w; build them from the driver's source with `GOOS=%s GOARCH=%s go build -o DIR/ ./mapper ./reducer` and pass --task-dir DIR",
		cause, platform.OS, platform.Arch)
}

func usualPlaces() (places []string) {
	driver, err := os.Executable()
	if err == nil {
		driver, err = filepath.EvalSymlinks(driver)
	}
	if err == nil {
		places = append(places, filepath.Dir(driver))
	}
	if mapper, err := exec.LookPath(string(task.Mapper)); err == nil {
		places = append(places, filepath.Dir(mapper))
	}
	return places
}

func pairIn(dir string, platform Platform) (Pair, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return Pair{}, err
	}
	pair := Pair{filepath.Join(dir, string(task.Mapper)), filepath.Join(dir, string(task.Reducer))}
	if err := check(pair.Mapper, platform); err != nil {
		return pair, err
	}
	return pair, check(pair.Reducer, platform)
}

// check reads what Go recorded in a binary, which need not be able to run here.
func check(path string, want Platform) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	role := filepath.Base(path)
	info, err := buildinfo.Read(file)
	if err != nil || !strings.HasSuffix(info.Path, "hashtomin/"+role) {
		return fmt.Errorf("%s is not hashtomin's %s", path, role)
	}
	settings := map[string]string{}
	for _, setting := range info.Settings {
		settings[setting.Key] = setting.Value
	}
	if got := (Platform{settings["GOOS"], settings["GOARCH"]}); got != want {
		return fmt.Errorf("%s is built for %s, but the tasks run on %s", path, got, want)
	}
	if got := version.Of(info); got != version.String() {
		return fmt.Errorf("%s is version %s, but the driver is %s", path, got, version.String())
	}
	return nil
}
