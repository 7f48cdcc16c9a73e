package shuffle

import "hashtomin/streaming"

// AppendKeyFor appends a first field that leads to the given reducer: an ASCII
// mark of the caller's choice, and four more characters.
//
// The partitioner's hash reads a field as a number in base 31. So the four
// characters are the base-31 digits of the distance from the reducer that
// "0000" leads to.
func AppendKeyFor(dst []byte, mark byte, partition, reducers int) []byte {
	key := []byte{mark, '0', '0', '0', '0'}
	distance := (partition - streaming.Partition(key, reducers) + reducers) % reducers
	for i := len(key) - 1; i > 0; i-- {
		key[i] += byte(distance % 31)
		distance /= 31
	}
	return append(dst, key...)
}
