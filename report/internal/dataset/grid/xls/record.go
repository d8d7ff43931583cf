package xls

import (
	"errors"
	"iter"
	"unicode/utf16"
)

// A record is read from its start, through the Continue records that follow it.
// Reading past its end gives zeros, and marks it as short.
type record struct {
	kind  int
	data  string   // what is left of the present part
	more  []string // the parts to come
	short bool
}

// records yields a substream from its BOF to its EOF, without those within it, such as charts.
// A record holds only until the next.
func records(stream string, start int) iter.Seq2[*record, error] {
	return func(yield func(*record, error) bool) {
		rest := stream[min(start, len(stream)):]
		var r record
		for depth := 0; ; {
			kind, data, after, ok := cutRecord(rest)
			if !ok || depth == 0 && kind != kindBOF {
				yield(nil, errors.New("its records break off"))
				return
			}
			r, rest = record{kind: kind, data: data}, after
			for {
				kind, data, after, ok = cutRecord(rest)
				if !ok || kind != kindContinue {
					break
				}
				r.more, rest = append(r.more, data), after
			}
			switch r.kind {
			case kindBOF:
				depth++
			case kindEOF:
				depth--
			}
			if depth == 0 || depth == 1 && !yield(&r, nil) {
				return
			}
		}
	}
}

func cutRecord(stream string) (kind int, data, rest string, ok bool) {
	if len(stream) < 4 {
		return 0, "", "", false
	}
	end := 4 + int(littleEndian(stream[2:4]))
	if end > len(stream) {
		return 0, "", "", false
	}
	return int(littleEndian(stream[:2])), stream[4:end], stream[end:], true
}

func littleEndian(bytes string) uint64 {
	var n uint64
	for i := range len(bytes) {
		n |= uint64(bytes[i]) << (8 * i)
	}
	return n
}

func (r *record) atEnd() bool { return r.data == "" && len(r.more) == 0 }

func (r *record) nextPart() {
	if len(r.more) == 0 {
		r.short = true
		return
	}
	r.data, r.more = r.more[0], r.more[1:]
}

// take returns the next n bytes.
func (r *record) take(n int) string {
	var earlier []byte
	for n > len(r.data) {
		earlier, n, r.data = append(earlier, r.data...), n-len(r.data), ""
		if r.nextPart(); r.short {
			return ""
		}
	}
	taken := string(earlier) + r.data[:n]
	r.data = r.data[n:]
	return taken
}

func (r *record) uint8() int  { return int(littleEndian(r.take(1))) }
func (r *record) uint16() int { return int(littleEndian(r.take(2))) }
func (r *record) uint32() int { return int(littleEndian(r.take(4))) }

// The flags of a string.
const (
	twoBytes = 1 << 0
	phonetic = 1 << 2
	rich     = 1 << 3
)

// unicode reads a string of n characters from its flags on. Where the
// characters run into another part, that part says anew how wide they are.
func (r *record) unicode(n int) string {
	if n == 0 && r.atEnd() { // some writers give an empty string no flags
		return ""
	}
	flags, trailer := r.uint8(), 0
	if flags&rich != 0 {
		trailer += 4 * r.uint16()
	}
	if flags&phonetic != 0 {
		trailer += r.uint32()
	}
	units := make([]uint16, 0, min(n, len(r.data)))
	for len(units) < n && !r.short {
		if r.data == "" {
			r.nextPart()
			flags = r.uint8()
			continue
		}
		units = append(units, uint16(littleEndian(r.take(1+flags&twoBytes))))
	}
	r.take(trailer)
	return string(utf16.Decode(units))
}
