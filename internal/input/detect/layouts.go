package detect

import (
	"hashtomin/internal/input/dialect"
)

// A layout is a way to write a graph other than as a table with an edge a row.
// Its rule reports whether the file is to be read so, because the user says it
// or the sample shows it, and then fills in the dialect.
type layout func(*sniffer) (found bool, err error)

var (
	// layoutsOfLines have their own idea of a field.
	layoutsOfLines = []layout{(*sniffer).readAsPajek, (*sniffer).readAsMETIS, (*sniffer).readAsLGL, (*sniffer).readAsNetworkX}
	// layoutsOfCells are tried once the separator and the quoting are known.
	layoutsOfCells = []layout{(*sniffer).readAsMatrix, (*sniffer).readAsSIF}
)

func (s *sniffer) tryLayouts(layouts []layout) (found bool, err error) {
	for _, try := range layouts {
		if found, err = try(s); found || err != nil {
			return found, err
		}
	}
	return false, nil
}

// mayGuessLayout is false once an option has said that the file is a table.
func (s *sniffer) mayGuessLayout() bool {
	chosen := s.chosen
	return chosen.Format == "" && chosen.Source+chosen.Target+chosen.Weight == "" && s.table == nil
}

// fixColumns is for the layouts that leave no columns to choose.
func (s *sniffer) fixColumns(format dialect.Format, reason string) {
	s.Format = format
	if s.chosen.Format == format {
		reason = "--input-format names it"
	}
	s.Reasons = append(s.Reasons, reason)
}

// startAfter makes a line, and all above it, the preamble.
func (s *sniffer) startAfter(lines []line, at int) {
	s.Preamble.Bytes, s.Preamble.Lines = int64(lines[at].end), int64(at+1)
}

func (s *sniffer) warn(warning string) { s.Warnings = append(s.Warnings, warning) }
