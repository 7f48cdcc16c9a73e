package forest

import (
	"encoding/binary"
	"math/bits"
	"strconv"
)

// appendNumber is strconv.AppendUint, with up to eight digits worked out side
// by side in one word. BenchmarkAppendNumber shows the gain.
func appendNumber(dst []byte, number uint64) []byte {
	if number == 0 || number >= 1e8 {
		return strconv.AppendUint(dst, number, 10)
	}
	fours := number/1e4 | number%1e4<<32
	hundreds := fours * 10486 >> 20 & 0x7F_0000_007F
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0x000F_000F_000F_000F
	digits := tens | (twos-10*tens)<<8

	zeros := bits.TrailingZeros64(digits) / 8
	dst = binary.LittleEndian.AppendUint64(dst, (digits|0x3030_3030_3030_3030)>>(8*zeros))
	return dst[:len(dst)-zeros]
}
