package grid

import (
	"archive/zip"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const (
	mostMembers = 5000
	deepest     = 3 // archives within one another
)

var errTooDeep = errors.New("the file is an archive within archives; unpack it, and name the file within")

// An archive offers the tables of its files as sheets.
type archive map[string]member

// A member is one sheet of a file in an archive, or a file that cannot be opened.
type member struct {
	file  *File
	sheet string
	err   error
}

func (a archive) rows(ctx context.Context, sheet string) (Rows, error) {
	m := a[sheet]
	if m.err != nil {
		return nil, m.err
	}
	return m.file.Rows(ctx, m.sheet)
}

func unpacking(err error) error {
	return fmt.Errorf("the file cannot be unpacked (%w); download it again", err)
}

// openGzip measures the content before it keeps any, so that one too large is refused in little memory.
func (o *opener) openGzip(ctx context.Context, f *File, content string) error {
	r, err := gzip.NewReader(strings.NewReader(content))
	var size int64
	for err == nil && size <= MaxBytes && ctx.Err() == nil {
		var n int64
		n, err = io.CopyN(io.Discard, r, 1<<24)
		size += n
	}
	if err == nil || errors.Is(err, io.EOF) {
		err = r.Reset(strings.NewReader(content))
	}
	if err != nil {
		return unpacking(err)
	}
	if !o.spent.addBytes(uint64(size)) {
		return errTooLarge
	}
	return o.openWithin(ctx, f, r, size)
}

func (o *opener) openWithin(ctx context.Context, f *File, r io.Reader, size int64) error {
	if o.depth == deepest {
		return errTooDeep
	}
	content, err := readAll(ctx, r, size)
	if err != nil {
		return err
	}
	o.depth++
	defer func() { o.depth-- }()
	return o.recognise(ctx, f, content)
}

// openZip opens a workbook or an archive. Package zip holds each part to the size that it declares.
func (o *opener) openZip(ctx context.Context, f *File, content string) error {
	parts, err := zip.NewReader(strings.NewReader(content), int64(len(content)))
	if err != nil {
		return fmt.Errorf("the workbook or archive is damaged (%w); download or save it again", err)
	}
	var size uint64
	for _, part := range parts.File {
		size += min(part.UncompressedSize64, MaxBytes+1)
	}
	has := func(suffix string) bool {
		return slices.ContainsFunc(parts.File, func(part *zip.File) bool {
			return strings.HasSuffix(part.Name, suffix)
		})
	}
	xlsx, ods := has("workbook.xml"), has("META-INF/manifest.xml") && has("mimetype")
	switch {
	case (xlsx || ods) && size > MaxUnpacked:
		return errLargeWorkbook
	case !o.spent.addBytes(size):
		return errTooLarge
	case xlsx:
		return o.openXLSX(f, content)
	case ods:
		return o.openODS(ctx, f, parts)
	case has("[Content_Types].xml"):
		return errors.New("this is an .xlsb workbook or another Office document; save its table as .xlsx or as CSV")
	}
	return o.openArchive(ctx, f, slices.DeleteFunc(parts.File, isClutter))
}

// isClutter reports whether a part is empty, or is one that a system adds for its own use.
func isClutter(part *zip.File) bool {
	return part.UncompressedSize64 == 0 || strings.HasPrefix(part.Name, "__MACOSX/") ||
		strings.HasPrefix(path.Base(part.Name), ".")
}

func (o *opener) openArchive(ctx context.Context, f *File, parts []*zip.File) error {
	switch {
	case len(parts) == 0:
		return errors.New("the archive is empty; download it again")
	case len(parts) > mostMembers:
		return fmt.Errorf("the archive holds more than the limit of %d files; unpack it, and name one of them",
			mostMembers)
	}
	files, faults := make([]*File, len(parts)), make([]error, len(parts))
	stems, workbooks := map[string]int{}, 0
	for i, part := range parts {
		files[i] = &File{Name: f.Name + "/" + partName(part)}
		faults[i] = files[i].placed(o.openMember(ctx, files[i], part))
		stems[stem(partName(part))]++
		if len(files[i].Sheets) > 1 {
			workbooks++
		}
	}
	if !slices.Contains(faults, nil) {
		return errors.Join(faults[:min(len(faults), 3)]...)
	}
	members := archive{}
	add := func(name string, m member) {
		name = freeName(name, members)
		members[name], f.Sheets = m, append(f.Sheets, name)
	}
	for i, file := range files {
		name := partName(parts[i])
		if stems[stem(name)] == 1 {
			name = stem(name)
		}
		if len(file.Sheets) == 0 {
			add(name, member{file: file, err: faults[i]})
		}
		for _, sheet := range file.Sheets {
			switch m := (member{file: file, sheet: sheet}); {
			case len(files) == 1, len(file.Sheets) > 1 && workbooks == 1:
				add(sheet, m)
			case len(file.Sheets) == 1:
				add(name, m)
			default:
				add(name+"/"+sheet, m)
			}
		}
	}
	f.Format, f.book = Zip, members
	return nil
}

func (o *opener) openMember(ctx context.Context, f *File, part *zip.File) error {
	if part.Flags&1 != 0 {
		return errors.New("the archive has a password; unpack it, and name the file within")
	}
	r, err := part.Open()
	if err != nil {
		return fmt.Errorf("the file cannot be unpacked (%w); unpack the archive, and name the file within", err)
	}
	defer r.Close()
	return o.openWithin(ctx, f, r, int64(part.UncompressedSize64))
}

// partName returns the path of a part. One that is not UTF-8 is in the code page that the zip format prescribes.
func partName(part *zip.File) string {
	name := part.Name
	if !utf8.ValidString(name) {
		name, _ = charmap.CodePage437.NewDecoder().String(name) // every byte has a character
	}
	return strings.ReplaceAll(name, `\`, "/")
}

// stem returns the name of a file without its folder and its extension.
func stem(name string) string { return strings.TrimSuffix(path.Base(name), path.Ext(name)) }
