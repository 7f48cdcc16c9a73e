package eliminate

import (
	"bytes"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/spill/offheap"
)

// field is a kind of record, ready to write.
func field(kind byte) []byte { return alphabet[kind-'a':][:1] }

var alphabet = []byte("abcdefghijklmnopqrstuvwxyz")

func sendForests(t *step.Task) error { return sendForestsBy(t, newLadder(t.Rule)) }

// sendForestsBy is the first job's map function. Whenever its graph is full, it
// sends the minimum spanning forest of that.
func sendForestsBy(t *step.Task, levels *ladder) error {
	g := newSpanningForest(t, levels, 1)
	defer g.free()
	send := func() error {
		sendForest(t, g)
		g.Clear()
		g.edges = g.edges[:0]
		return nil
	}
	if err := g.readEdges(t, send); err != nil {
		return err
	}
	return send()
}

func sendForest(t *step.Task, g *spanningForest) {
	g.dropCycles()
	// Each node is sent once as lone or as pinned, unless it is only a higher end.
	kinds := offheap.Make[byte](g.Len())
	defer offheap.Free(&kinds)
	var id, high, low, level []byte
	hashed := func(dst []byte, n uint32) []byte {
		id = g.Append(id[:0], n)
		return node.AppendHashed(dst[:0], id, t.Seed)
	}
	for _, e := range g.edges {
		if high, low = hashed(high, e.A), hashed(low, e.B); bytes.Compare(high, low) < 0 {
			high, low, e.A, e.B = low, high, e.B, e.A
		}
		level = g.appendLevel(level[:0], e.Key, node.KeyOf(high), node.KeyOf(low))
		t.Out.Write(high, field(edgeKind), level, low)
		kinds[e.A], kinds[e.B] = max(kinds[e.A], edgeKind), pinKind
	}
	for n, kind := range kinds {
		if kind != edgeKind {
			low = hashed(low, uint32(n))
			t.Out.Write(low, field(max(kind, loneKind)))
		}
	}
}

// sendState is the map function of a later round.
func sendState(t *step.Task) error {
	var pinned []byte
	for t.In.Next() {
		switch key, kind, rest := t.In.Record().Cut2(); {
		case len(kind) == 0 || len(rest) == 0:
			return step.ErrForeign
		case kind[0] == edgeKind:
			t.Out.Write(t.In.Record())
			if _, low := rest.Cut(); !bytes.Equal(low, pinned) {
				pinned = append(pinned[:0], low...)
				t.Out.Write(low, field(pinKind))
			}
		case kind[0] != finishedKind:
			t.Out.Write(key, field(riderKind), rest)
		case !t.SetAside:
			t.Out.Write(t.In.Record())
		}
	}
	return nil
}
