package eliminate

import (
	"bytes"
	"os"
	"slices"

	"hashtomin/internal/spill/offheap"
	"hashtomin/internal/spill/spool"
)

// keyStore holds the smallest member of each cluster for the finishing task.
// No plan can foresee their lengths: a node with a short id may have members
// with long ones. So what exceeds the room that was allowed goes to a scratch file.
type keyStore struct {
	memory []byte
	room   int

	scratch  string
	file     *os.File
	fileSize int64
	// err is the first failure of the file.
	err error

	read, other []byte
}

// storedKey says where a key is. The zero value is no key.
type storedKey uint64

// From the highest bit down, a storedKey holds this flag, an offset and a length.
const (
	inFile     storedKey = 1 << 63
	lengthBits           = 16
)

func keyAt(offset int64, length int) storedKey { return storedKey(offset<<lengthBits | int64(length)) }

func (k storedKey) offset() int64 { return int64(k &^ inFile >> lengthBits) }
func (k storedKey) length() int   { return int(k & (1<<lengthBits - 1)) }

// newKeyStore starts with room for a small share of the budget. Close must follow.
func newKeyStore(budget int64, scratch string) *keyStore {
	return &keyStore{memory: offheap.Make[byte](int(budget))[:0], room: int(budget / 32), scratch: scratch}
}

func (s *keyStore) close() {
	offheap.Free(&s.memory)
	if s.file != nil {
		_ = s.file.Close() // Nothing in it is needed any more.
	}
}

// allow makes room for more bytes in memory.
func (s *keyStore) allow(more int) { s.room = min(s.room+more, cap(s.memory)) }

// text returns a key, valid until the store is next used.
func (s *keyStore) text(k storedKey) []byte {
	if k&inFile == 0 {
		return s.memory[k.offset():][:k.length()]
	}
	s.read = slices.Grow(s.read[:0], k.length())[:k.length()]
	if s.err == nil {
		_, s.err = s.file.ReadAt(s.read, k.offset())
	}
	return s.read
}

// smaller returns the smaller of two keys. Any key is smaller than none.
func (s *keyStore) smaller(a, b storedKey) storedKey {
	s.other = append(s.other[:0], s.text(b)...)
	if s.improves(s.other, a) {
		return b
	}
	return a
}

func (s *keyStore) improves(key []byte, old storedKey) bool {
	return len(key) > 0 && (old == 0 || bytes.Compare(key, s.text(old)) < 0)
}

// lower replaces a stored key by another, if that is smaller.
func (s *keyStore) lower(stored *storedKey, key []byte) {
	switch old := *stored; {
	case !s.improves(key, old):
	case old&inFile == 0 && len(key) <= old.length():
		copy(s.text(old), key)
		*stored = keyAt(old.offset(), len(key))
	case len(s.memory)+len(key) <= s.room:
		*stored = keyAt(int64(len(s.memory)), len(key))
		s.memory = append(s.memory, key...)
	default:
		*stored = inFile | keyAt(s.fileSize, len(key))
		s.spill(key)
	}
}

func (s *keyStore) spill(key []byte) {
	if s.file == nil && s.err == nil {
		s.file, s.err = spool.NewFile(s.scratch)
	}
	if s.err == nil {
		_, s.err = s.file.WriteAt(key, s.fileSize)
	}
	s.fileSize += int64(len(key))
}
