package inmemory

import (
	"golang.org/x/sync/errgroup"

	"hashtomin/internal/entities/prepare"
	"hashtomin/internal/graph"
	"hashtomin/internal/graph/forest"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/output/stats"
	"hashtomin/internal/spill/offheap"
	"hashtomin/internal/spill/radix"
)

// keyColumn holds the values of one key column, in a table of their own.
type keyColumn struct {
	values numbering
	// first holds the first record of each value plus one. A later record is joined to it at once.
	first []uint32
	// kept takes its place under --max-degree, which has to see all records of
	// a value before any is joined. Its keys are a value above a record.
	kept []radix.Item

	// rows holds the pairs of the batch at hand that have a value in this column.
	rows []int
}

func newKeyColumn(budget int64, keeps bool) keyColumn {
	if keeps {
		return keyColumn{
			values: numbering{Forest: forest.New(budget/3*2, 0)},
			kept:   offheap.Make[radix.Item](int(budget/3/radix.ItemBytes) + 1)[:0],
		}
	}
	values := forest.New(budget, 0) // Its sets stay untouched, and first takes their room.
	return keyColumn{values: numbering{Forest: values}, first: offheap.Make[uint32](values.Capacity())}
}

func (k *keyColumn) free() {
	if k.values.Forest != nil {
		k.values.Free()
	}
	offheap.Free(&k.first)
	offheap.Free(&k.kept)
	*k = keyColumn{}
}

// addRecords looks up the records and each column's values side by side, since no two share a table.
func (r *resolver) addRecords(batch *graph.Batch) error {
	var records []uint32
	var lookups errgroup.Group
	lookups.SetLimit(max(1, r.Threads))
	lookups.Go(func() (err error) {
		records, err = r.nodes.numberFirstEnds(batch)
		return err
	})
	for column := range r.keys {
		lookups.Go(func() error { return r.keys[column].lookUp(batch, column) })
	}
	if err := lookups.Wait(); err != nil {
		return err
	}
	r.admitNodes()
	for column := range r.keys {
		if err := r.joinRecords(column, records); err != nil {
			return err
		}
	}
	return nil
}

func (k *keyColumn) lookUp(batch *graph.Batch, column int) error {
	k.rows, k.values.ids = k.rows[:0], k.values.ids[:0]
	for pair, link := range batch.Links {
		if link == (graph.Link{Kind: graph.ToKey, Column: uint8(column)}) {
			k.rows, k.values.ids = append(k.rows, pair), append(k.values.ids, batch.Ends[2*pair+1])
		}
	}
	_, err := k.values.number(batch, k.values.ids)
	return err
}

func (r *resolver) joinRecords(column int, records []uint32) error {
	k := &r.keys[column]
	if k.kept != nil && len(k.kept)+len(k.rows) > cap(k.kept) {
		return plan.ErrOverflow
	}
	for i, value := range k.values.numbers {
		switch record := records[k.rows[i]]; {
		case k.kept != nil:
			k.kept = append(k.kept, radix.Item{Key: uint64(value)<<32 | uint64(record)})
		case k.first[value] == 0:
			k.first[value] = record + 1
		default:
			r.pairs = append(r.pairs, k.first[value]-1, record)
		}
	}
	r.joinPairs(column)
	return nil
}

// joinPairs empties r.pairs, which share a value in one key column.
func (r *resolver) joinPairs(column int) {
	r.weights = r.weights[:0]
	for range len(r.pairs) / 2 {
		r.weights = append(r.weights, graph.KeyWeight(column))
	}
	r.join(r.pairs, r.weights)
	r.pairs = r.pairs[:0]
}

// joinKeptRecords joins the records of each value that is no hub, and frees the key columns.
func (r *resolver) joinKeptRecords() {
	if r.Entities.MaxDegree > 0 {
		r.Counters.Ignored = stats.NewIgnored(true)
	}
	for column := range r.keys {
		k := &r.keys[column]
		radix.Sort(k.kept)
		for rest := k.kept; len(rest) > 0; {
			rest = rest[r.joinFirstValue(column, rest):]
		}
		r.joinPairs(column)
		k.free()
	}
}

// joinFirstValue returns how many of some sorted items have the first value.
func (r *resolver) joinFirstValue(column int, items []radix.Item) int {
	const mostPairs = 4 << 10
	value, rows, records := items[0].Key>>32, 1, int64(1)
	for ; rows < len(items) && items[rows].Key>>32 == value; rows++ {
		if items[rows].Key != items[rows-1].Key {
			records++
		}
	}
	if records > r.Entities.MaxDegree {
		name := prepare.KeyName(r.Entities.Keys[column], r.keys[column].values.Append(nil, uint32(value)))
		r.Counters.Ignored.Add(stats.Hub{Name: name, Degree: records})
		return rows
	}
	for _, item := range items[1:rows] {
		r.pairs = append(r.pairs, uint32(items[0].Key), uint32(item.Key))
		if len(r.pairs) >= 2*mostPairs {
			r.joinPairs(column)
		}
	}
	return rows
}
