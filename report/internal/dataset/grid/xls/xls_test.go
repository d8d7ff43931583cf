package xls

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"
)

func u16(numbers ...int) (s string) {
	for _, n := range numbers {
		s += string(binary.LittleEndian.AppendUint16(nil, uint16(n)))
	}
	return s
}

func u32(n uint32) string { return string(binary.LittleEndian.AppendUint32(nil, n)) }
func float(x float64) string {
	return string(binary.LittleEndian.AppendUint64(nil, math.Float64bits(x)))
}

func rec(kind int, data string) string { return u16(kind, len(data)) + data }

// stream returns a workbook with one visible and one hidden sheet.
func stream(version int, globals, cells string) string {
	bof, flags := rec(kindBOF, u16(version, 5)), ""
	if version == biff8 {
		flags = "\x00"
	}
	head := func(start int) string {
		return bof + globals + rec(kindBoundSheet, u32(uint32(start))+"\x00\x00\x04"+flags+"Data") +
			rec(kindBoundSheet, u32(uint32(start))+"\x01\x00\x03"+flags+"Old") + rec(kindEOF, "")
	}
	return head(len(head(0))) + bof + cells + rec(kindEOF, "")
}

// compound wraps a stream in a compound file: a header, one sector of the allocation table, a directory, the stream.
func compound(name, stream string) string {
	const free, end = 0xffffffff, 0xfffffffe
	pad := func(s string, n int, with string) string { return s + strings.Repeat(with, n-len(s)) }
	entry := func(name string, kind byte, child, start, size uint32) string {
		wide := strings.Join(strings.Split(name, ""), "\x00") + "\x00\x00\x00"
		s := pad(wide, 64, "\x00") + u16(len(wide)) + string([]byte{kind, 1}) + u32(free) + u32(free) + u32(child)
		return pad(s, 116, "\x00") + u32(start) + u32(size) + u32(0)
	}
	header := pad("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", 24, "\x00") + u16(0x3e, 3, 0xfffe, 9, 6, 0, 0, 0) +
		u32(0) + u32(1) + u32(1) + u32(0) + u32(4096) + u32(end) + u32(0) + u32(end) + u32(0) + u32(0)
	table := u32(0xfffffffd) + u32(end)
	for sector := uint32(3); sector < 10; sector++ {
		table += u32(sector)
	}
	return pad(header, 512, "\xff") + pad(table+u32(end), 512, "\xff") +
		pad(entry("Root Entry", 5, 1, end, 0)+entry(name, 2, free, 2, 4096), 512, "\x00") + pad(stream, 4096, "\x00")
}

func cell(kind, row, column int, value string) string { return rec(kind, u16(row, column, 0)+value) }

func everyKind() string {
	// The second string has a run of formatting, and turns to wide characters in the next part.
	shared := rec(kindSST, u32(3)+u32(3)+u16(3)+"\x00\xc2ge"+u16(4)+"\x08"+u16(1)+"ab") +
		rec(kindContinue, "\x01"+u16('я', '年')+u32(0)) + rec(kindContinue, u16(1)+"\x00z")
	return stream(biff8, shared,
		cell(kindLabelSST, 0, 0, u32(0))+cell(kindLabelSST, 0, 1, u32(1))+cell(kindLabelSST, 0, 2, u32(2))+
			cell(kindNumber, 1, 0, float(0.00123))+
			cell(kindRK, 1, 1, u32(0xffffffee))+ // the integer −5
			rec(kindMulRK, u16(2, 0)+u16(0)+u32(0x3ff00001)+u16(0)+u32(12345<<2|3)+u16(1))+ // in hundredths
			rec(kindBOF, u16(biff8, 0x20))+cell(kindNumber, 9, 9, float(9))+rec(kindEOF, "")+ // a chart
			cell(kindFormula, 3, 0, float(81.5))+
			cell(kindFormula, 3, 1, u16(0, 0, 0, 0xffff))+rec(kindString, u16(3)+"\x0085+")+
			cell(kindFormula, 3, 2, u16(2, 7, 0, 0xffff))+
			cell(kindBoolErr, 4, 0, "\x2a\x01")+cell(kindLabel, 4, 1, u16(2)+"\x00ok"))
}

func values(content string) (string, error) {
	w, err := Open(content)
	if err != nil {
		return "", err
	}
	var found []string
	for _, sheet := range w.Sheets {
		for c, err := range w.Cells(sheet) {
			if err != nil {
				return "", err
			}
			if c.Text != "" {
				found = append(found, fmt.Sprintf("%c%d=%s", 'A'+c.Column, c.Row+1, c.Text))
			}
		}
	}
	return strings.Join(found, " "), nil
}

func TestValues(t *testing.T) {
	excel95 := stream(0x0500, rec(kindCodePage, u16(1251)), cell(kindLabel, 0, 0, u16(3)+"\xcf\xee\xeb"))
	for content, want := range map[string]string{
		compound("Workbook", everyKind()): "A1=Âge B1=abя年 C1=z A2=0.00123 B2=-5 A3=0.01 B3=123.45 " +
			"A4=81.5 B4=85+ C4=#DIV/0! A5=#N/A B5=ok",
		compound("Book", excel95): "A1=Пол",
	} {
		if got, err := values(content); got != want || err != nil {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
}

func TestFaults(t *testing.T) {
	whole := everyKind()
	book := func(globals, cells string) string { return compound("Workbook", stream(biff8, globals, cells)) }
	circular := []byte(compound("Workbook", whole))
	circular[512+4], circular[512+5], circular[512+6], circular[512+7] = 1, 0, 0, 0 // the directory follows itself
	for content, want := range map[string]string{
		compound("Workbook", whole)[:2000]:             "damaged",
		string(circular):                               "damaged",
		compound("Workbook", whole[:len(whole)-4]):     `sheet "Data", near row 5`,
		book("", cell(kindLabelSST, 6, 0, u32(0))):     "row 7: the text of a cell is missing",
		book("", cell(kindNumber, 0, 0, "\x01")):       "cut short",
		book("", cell(kindNumber, 0, 60000, float(1))): "beyond the last column",
		book(rec(kindFilePass, ""), ""):                "password",
		compound("EncryptedPackage", ""):               "password",
		compound("WordDocument", ""):                   "no workbook",
	} {
		if _, err := values(content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v; want %q", err, want)
		}
	}
}

// FuzzWorkbook tries each input as a whole file, and as the stream within a sound one.
func FuzzWorkbook(f *testing.F) {
	f.Add(everyKind())
	f.Add(compound("Workbook", everyKind()))
	f.Fuzz(func(t *testing.T, content string) {
		for _, file := range []string{content, compound("Workbook", content[:min(len(content), 4096)])} {
			if got, _ := values(file); strings.ToValidUTF8(got, "") != got {
				t.Errorf("%q is not UTF-8", got)
			}
		}
	})
}
