package census

// degreesBudget bounds the memory of Degrees; about 30,000 short ids fit.
const (
	degreesBudget = 2 << 20
	bytesPerEntry = 64
)

// Degrees finds the nodes with the most edges, by the method of Misra and
// Gries: when its table is full, every count falls by one. A count is exact
// while the table has never filled, and a lower bound after that.
type Degrees struct {
	entries map[string]*degree
	bytes   int
}

// degree separates what was seen, which is reported, from the credit that
// keeps an entry in the table.
type degree struct{ seen, credit int64 }

// Add counts one end of an edge.
func (d *Degrees) Add(id []byte) {
	if entry := d.entries[string(id)]; entry != nil {
		entry.seen++
		entry.credit++
		return
	}
	if d.entries == nil {
		d.entries = map[string]*degree{}
	}
	if d.bytes < degreesBudget {
		d.entries[string(id)] = &degree{seen: 1, credit: 1}
		d.bytes += len(id) + bytesPerEntry
		return
	}
	for id, entry := range d.entries {
		entry.credit--
		if entry.credit == 0 {
			delete(d.entries, id)
			d.bytes -= len(id) + bytesPerEntry
		}
	}
}

// Hubs returns the nodes that are still in the table.
func (d *Degrees) Hubs() []Hub {
	hubs := make([]Hub, 0, len(d.entries))
	for id, entry := range d.entries {
		hubs = append(hubs, Hub{ID: id, Edges: entry.seen})
	}
	return hubs
}
