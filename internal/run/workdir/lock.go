package workdir

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"

	"hashtomin/internal/storage"
)

const ownerName = "owner"

// lock keeps a second driver out, but not the successor of one that was killed.
type lock interface {
	check() error
	release()
}

func acquire(files storage.FS, dir string) (lock, error) {
	if storage.IsLocal(dir) {
		if held, err := lockInKernel(dir); held != nil || err != nil {
			return held, err
		}
	}
	return lockByFile(files, dir)
}

// kernelLock ends with its process.
type kernelLock struct{ dir *os.File }

// lockInKernel returns nothing on a filesystem that cannot lock a directory, such as NFS.
func lockInKernel(dir string) (lock, error) {
	file, err := os.Open(dir)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrRefused, err)
	}
	err = unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB)
	if err == nil {
		return kernelLock{file}, nil
	}
	file.Close()
	if errors.Is(err, unix.EWOULDBLOCK) {
		return nil, refusef("another driver is running in %s", dir)
	}
	return nil, nil
}

func (kernelLock) check() error { return nil }
func (l kernelLock) release()   { l.dir.Close() }

// fileLock is a file that names a host and a process. Only on that host can we
// tell that the process is gone.
type fileLock struct {
	files           storage.FS
	location, owner string
}

func lockByFile(files storage.FS, dir string) (lock, error) {
	host, err := os.Hostname()
	if err != nil {
		return nil, err
	}
	l := fileLock{files, storage.Join(dir, ownerName), fmt.Sprintf("%s %d", host, os.Getpid())}
	err = l.create()
	if !errors.Is(err, fs.ErrExist) {
		return l, err
	}
	owner, err := storage.ReadFile(files, l.location)
	if err != nil {
		return nil, err
	}
	// An empty file is from a driver that was killed as it wrote. Should that one
	// live after all, its next check stops it.
	if otherHost, process, _ := strings.Cut(string(owner), " "); len(owner) > 0 && (otherHost != host || isAlive(process)) {
		return nil, refusef("another driver is running in %s: process %s on %s; if it has ended, delete %s", dir, process, otherHost, l.location)
	}
	if err := files.RemoveAll(l.location); err != nil {
		return nil, err
	}
	return l, l.create()
}

func (l fileLock) create() error {
	return storage.Write(l.files, l.location, func(w io.Writer) error {
		_, err := io.WriteString(w, l.owner)
		return err
	})
}

func isAlive(process string) bool {
	pid, err := strconv.Atoi(process)
	return err != nil || !errors.Is(unix.Kill(pid, 0), unix.ESRCH)
}

func (l fileLock) check() error {
	owner, err := storage.ReadFile(l.files, l.location)
	if err == nil && string(owner) != l.owner {
		return refusef("another driver has taken %s: %s", storage.Dir(l.location), owner)
	}
	return err
}

func (l fileLock) release() {
	if l.check() == nil {
		_ = l.files.RemoveAll(l.location) // The next driver on this host sees that we have ended.
	}
}
