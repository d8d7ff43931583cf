// Package xls reads the values in a binary workbook of Excel 5 to 2003, as
// Microsoft's [MS-XLS] describes it: a compound file with a stream of records.
package xls

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/richardlehane/mscfb"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
)

// The kinds of record that are read.
const (
	kindFormula    = 0x0006
	kindEOF        = 0x000a
	kindFilePass   = 0x002f
	kindContinue   = 0x003c
	kindCodePage   = 0x0042
	kindBoundSheet = 0x0085
	kindMulRK      = 0x00bd
	kindRString    = 0x00d6
	kindSST        = 0x00fc
	kindLabelSST   = 0x00fd
	kindNumber     = 0x0203
	kindLabel      = 0x0204
	kindBoolErr    = 0x0205
	kindString     = 0x0207
	kindRK         = 0x027e
	kindBOF        = 0x0809
)

const biff8 = 0x0600 // the version of Excel 97 and later

// A Workbook is an open .xls file.
type Workbook struct {
	// Sheets names the visible worksheets.
	Sheets []string

	stream   string
	starts   map[string]int    // of the sheets in the stream
	shared   []string          // the strings that cells refer to
	codePage encoding.Encoding // of the strings before Excel 97, and nil since
}

var (
	errPassword = errors.New("the workbook has a password, or is protected by one; " +
		"open it in Excel or LibreOffice and save it as .xlsx or as CSV, with no password")
	errNoWorkbook = errors.New("this is an Office document but no workbook; " +
		"copy its table into a spreadsheet and save that as .xlsx or as CSV")
	errShort = errors.New("a record is cut short")
)

func damaged(err error) error {
	return fmt.Errorf("the workbook is damaged (%w); download it again, or open it and save it as .xlsx", err)
}

// Open reads the list of sheets and the strings that they share.
func Open(content string) (*Workbook, error) {
	stream, err := workbookStream(content)
	if err != nil {
		return nil, err
	}
	return openStream(stream)
}

func workbookStream(content string) (stream string, err error) {
	defer func() {
		if fault := recover(); fault != nil { // the library trusts some of the file's numbers
			err = damaged(fmt.Errorf("%v", fault))
		}
	}()
	if claimsTooMuch(content) {
		return "", damaged(io.ErrUnexpectedEOF)
	}
	compound, err := mscfb.New(strings.NewReader(content))
	if err != nil {
		return "", damaged(err)
	}
	for _, name := range []string{"Workbook", "Book", "EncryptedPackage"} {
		i := slices.IndexFunc(compound.File, func(f *mscfb.File) bool {
			return len(f.Path) == 0 && strings.EqualFold(f.Name, name)
		})
		switch {
		case i < 0:
			continue
		case name == "EncryptedPackage":
			return "", errPassword
		case compound.File[i].Size > int64(len(content)):
			return "", damaged(io.ErrUnexpectedEOF)
		}
		var all strings.Builder
		if _, err := io.Copy(&all, compound.File[i]); err != nil {
			return "", damaged(err)
		}
		return all.String(), nil
	}
	return "", errNoWorkbook
}

// claimsTooMuch reports whether the header counts more sectors than the file has. The library makes room for them.
func claimsTooMuch(content string) bool {
	const sector = 512
	counts := []int{40, 44, 64, 72} // of the directory and of the three allocation tables
	return len(content) < sector || slices.ContainsFunc(counts, func(at int) bool {
		return littleEndian(content[at:at+4]) > uint64(len(content)/sector)
	})
}

func openStream(stream string) (*Workbook, error) {
	w := &Workbook{Sheets: []string{}, stream: stream, starts: map[string]int{}}
	for r, err := range records(stream, 0) {
		if err != nil {
			return nil, damaged(err)
		}
		switch r.kind {
		case kindBOF:
			if r.uint16() != biff8 {
				w.codePage = charmap.Windows1252
			}
		case kindFilePass:
			return nil, errPassword
		case kindCodePage:
			err = w.setCodePage(r.uint16())
		case kindBoundSheet:
			w.addSheet(r)
		case kindSST:
			r.take(4) // how often they are used
			for n := r.uint32(); n > 0 && !r.atEnd(); n-- {
				w.shared = append(w.shared, r.unicode(r.uint16()))
			}
		}
		if err != nil {
			return nil, err
		}
		if r.short {
			return nil, damaged(errShort)
		}
	}
	if len(w.Sheets) == 0 {
		return nil, errors.New("the workbook shows no worksheet; unhide the one that is needed, and save it again")
	}
	return w, nil
}

func (w *Workbook) addSheet(r *record) {
	start, state, kind := r.uint32(), r.uint8(), r.uint8()
	name := w.text(r, r.uint8())
	if _, seen := w.starts[name]; !seen && state&3 == 0 && kind == 0 {
		w.starts[name], w.Sheets = start, append(w.Sheets, name)
	}
}

func (w *Workbook) setCodePage(number int) (err error) {
	if w.codePage == nil {
		return nil
	}
	name, ok := map[int]string{
		367: "ascii", 866: "ibm866", 932: "shift_jis", 936: "gbk", 949: "euc-kr", 950: "big5",
		10000: "macintosh", 32768: "macintosh", 32769: "windows-1252",
	}[number]
	if !ok {
		name = fmt.Sprintf("windows-%d", number)
	}
	if w.codePage, err = htmlindex.Get(name); err != nil {
		return fmt.Errorf("the workbook is in the code page %d, which is not known; save it as .xlsx", number)
	}
	return nil
}

// text reads a string of n characters.
func (w *Workbook) text(r *record, n int) string {
	if w.codePage == nil {
		return r.unicode(n)
	}
	text, _ := w.codePage.NewDecoder().String(r.take(n)) // a decoder replaces what it cannot read
	return text
}
