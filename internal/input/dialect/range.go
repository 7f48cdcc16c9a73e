package dialect

// Range is the bytes of a file from Start up to End. A reader takes the rows,
// or the groups of rows, that begin there. So ranges that cover a file give
// each row once, wherever they are cut.
type Range struct{ Start, End int64 }

// IsWhole reports whether this is the zero Range, which stands for all of a file.
func (r Range) IsWhole() bool { return r == Range{} }

// Holds reports whether something that begins at an offset belongs to the range.
func (r Range) Holds(offset int64) bool { return r.IsWhole() || r.Start <= offset && offset < r.End }

// CanSplit reports whether the file's reader heeds its Range.
func (f *File) CanSplit() bool {
	return f.Format.IsText() && f.Compression == "" && !f.ReadsOnlyWhole()
}
