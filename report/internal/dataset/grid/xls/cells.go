package xls

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"strconv"
)

// A Cell is a stored value. Row and Column count from 0.
type Cell struct {
	Row, Column int
	Text        string
}

const mostColumns = 256

// Cells yields the values of a sheet. That of a formula is the one that was last saved.
func (w *Workbook) Cells(sheet string) iter.Seq2[Cell, error] {
	return func(yield func(Cell, error) bool) {
		s := sheetReader{Workbook: w}
		for r, err := range records(w.stream, w.starts[sheet]) {
			if err == nil {
				err = s.read(r)
			}
			if err != nil {
				yield(Cell{}, damaged(fmt.Errorf("sheet %q, near row %d: %w", sheet, s.at.Row+1, err)))
				return
			}
			for _, c := range s.found {
				if !yield(c, nil) {
					return
				}
			}
		}
	}
}

type sheetReader struct {
	*Workbook
	at     Cell   // the last place that a record named
	awaits bool   // whether a formula's text is still to come
	found  []Cell // in the last record
}

func (s *sheetReader) place(r *record) {
	s.at, s.awaits = Cell{Row: r.uint16(), Column: r.uint16()}, false
}

func (s *sheetReader) put(text string) {
	s.found = append(s.found, Cell{s.at.Row, s.at.Column, text})
}

func (s *sheetReader) read(r *record) error {
	s.found = s.found[:0]
	switch r.kind {
	case kindMulRK:
		for s.place(r); len(r.data) >= 6; s.at.Column++ {
			r.take(2) // the format
			s.put(number(rk(r.uint32())))
		}
	case kindString:
		if s.awaits {
			s.put(s.text(r, r.uint16()))
		}
	case kindNumber, kindRK, kindLabel, kindRString, kindLabelSST, kindBoolErr, kindFormula:
		s.place(r)
		r.take(2) // the format
		text, err := s.value(r)
		if err != nil {
			return err
		}
		s.put(text)
	}
	if r.short {
		return errShort
	}
	if n := len(s.found); n > 0 && s.found[n-1].Column >= mostColumns {
		return errors.New("a cell lies beyond the last column")
	}
	return nil
}

func (s *sheetReader) value(r *record) (string, error) {
	switch r.kind {
	case kindNumber:
		return number(math.Float64frombits(littleEndian(r.take(8)))), nil
	case kindRK:
		return number(rk(r.uint32())), nil
	case kindLabelSST:
		i := r.uint32()
		if i >= len(s.shared) {
			return "", errors.New("the text of a cell is missing")
		}
		return s.shared[i], nil
	case kindBoolErr:
		return truthOrError(r.uint8(), r.uint8() != 0), nil
	case kindFormula:
		return s.result(littleEndian(r.take(8))), nil
	}
	return s.text(r, r.uint16()), nil
}

// result reads the value of a formula. It is a number unless its two highest bytes are all ones.
func (s *sheetReader) result(bits uint64) string {
	const text, truth, fault = 0, 1, 2
	switch kind := bits & 0xff; {
	case bits>>48 != 0xffff:
		return number(math.Float64frombits(bits))
	case kind == truth, kind == fault:
		return truthOrError(int(bits>>16&0xff), kind == fault)
	case kind == text:
		s.awaits = true
	}
	return ""
}

// rk unpacks a number of 30 bits: a signed integer or the top of a float, perhaps in hundredths.
func rk(bits int) float64 {
	x := math.Float64frombits(uint64(bits&^3) << 32)
	if bits&2 != 0 {
		x = float64(int32(bits) >> 2)
	}
	if bits&1 != 0 {
		x /= 100
	}
	return x
}

func number(x float64) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x), math.IsInf(x, 0):
		return "#NUM!"
	case size > 1e20, size < 1e-20:
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// truthOrError writes a value as an .xlsx file stores it.
func truthOrError(code int, isError bool) string {
	if !isError {
		return strconv.Itoa(code)
	}
	name, ok := map[int]string{0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}[code]
	if !ok {
		return "#N/A"
	}
	return name
}
