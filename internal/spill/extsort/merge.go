package extsort

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"math"
)

const leastReadBuffer = 16 << 10

// Merge returns one partition of finished sorters as sorted lines, each ended
// by LF. Several partitions may be read at once.
func Merge(partition int, sorters ...*Sorter) io.Reader {
	var sources []source
	for _, s := range sorters {
		sources = append(sources, openRuns(s.runs, partition)...)
		sources = append(sources, openBuffer(&s.buffer, partition))
	}
	return newMerger(sources)
}

// source returns its next line with the LF, or io.EOF.
type source func() ([]byte, error)

func openBuffer(b *buffer, partition int) source {
	entries := b.partition(partition)
	return func() ([]byte, error) {
		if len(entries) == 0 {
			return nil, io.EOF
		}
		e := entries[0]
		entries = entries[1:]
		return b.text[e.A : e.B+1], nil
	}
}

func openRuns(runs []run, partition int) (sources []source) {
	for _, run := range runs {
		size := run.starts[partition+1] - run.starts[partition]
		lines := bufio.NewReaderSize(io.NewSectionReader(run.file, run.starts[partition], size), int(min(size, int64(run.readBuffer))))
		sources = append(sources, func() ([]byte, error) { return lines.ReadSlice('\n') })
	}
	return sources
}

// merger is a tournament of sources. Each node of the tree keeps the loser of
// its match, so a new line plays one match a level.
type merger struct {
	sources []source
	lines   [][]byte // nil once a source has ended
	tree    []player // the winner is at 0
	unread  []byte
	err     error
}

type player struct {
	key    uint64 // the line's first bytes
	source int
}

func newMerger(sources []source) *merger {
	m := &merger{sources: sources, lines: make([][]byte, len(sources)), tree: make([]player, len(sources))}
	m.tree[0] = m.play(1)
	m.unread = m.lines[m.tree[0].source]
	return m
}

// play fills the tree below a node and returns the winner there.
func (m *merger) play(node int) player {
	if node >= len(m.tree) {
		return m.advance(node - len(m.tree))
	}
	winner, loser := m.play(2*node), m.play(2*node+1)
	if m.beats(loser, winner) {
		winner, loser = loser, winner
	}
	m.tree[node] = loser
	return winner
}

func (m *merger) advance(source int) player {
	line, err := m.sources[source]()
	if err != nil {
		if err != io.EOF { //nolint:errorlint // Only a bare EOF is the proper end.
			m.err = err
		}
		m.lines[source] = nil
		return player{math.MaxUint64, source}
	}
	m.lines[source] = line
	if len(line) > 8 {
		return player{binary.BigEndian.Uint64(line), source}
	}
	var start [8]byte
	copy(start[:], line[:len(line)-1])
	return player{binary.BigEndian.Uint64(start[:]), source}
}

func (m *merger) beats(a, b player) bool {
	if a.key != b.key {
		return a.key < b.key
	}
	x, y := m.lines[a.source], m.lines[b.source]
	return x != nil && (y == nil || bytes.Compare(x[:len(x)-1], y[:len(y)-1]) < 0)
}

func (m *merger) Read(p []byte) (n int, err error) {
	for n < len(p) && len(m.unread) > 0 && m.err == nil {
		copied := copy(p[n:], m.unread)
		n += copied
		m.unread = m.unread[copied:]
		if len(m.unread) == 0 {
			m.replaceWinner()
		}
	}
	if n == 0 && len(m.unread) == 0 && m.err == nil {
		return 0, io.EOF
	}
	return n, m.err
}

func (m *merger) replaceWinner() {
	winner := m.advance(m.tree[0].source)
	for node := (winner.source + len(m.tree)) / 2; node > 0; node /= 2 {
		if m.beats(m.tree[node], winner) {
			winner, m.tree[node] = m.tree[node], winner
		}
	}
	m.tree[0], m.unread = winner, m.lines[winner.source]
}
