package shuffle

import (
	"bytes"

	"hashtomin/streaming"
)

// Dealer cuts a mapper's output into records, and finds the reducer of each.
type Dealer struct {
	Reducers int
	// partial is the start of a record whose end has not come yet.
	partial []byte
}

// Deal calls take with each record that ends in text, its line end included.
func (d *Dealer) Deal(text []byte, take func(partition int, line []byte)) {
	for line := range bytes.Lines(text) {
		if line[len(line)-1] != '\n' {
			d.partial = append(d.partial, line...)
			return
		}
		if len(d.partial) > 0 {
			line = append(d.partial, line...)
			d.partial = line[:0]
		}
		partition := 0
		if d.Reducers > 1 {
			key, _ := streaming.Record(line[:len(line)-1]).Cut()
			partition = streaming.Partition(key, d.Reducers)
		}
		take(partition, line)
	}
}
