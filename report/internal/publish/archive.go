package publish

import (
	"archive/zip"
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/graunt/graunt/report/internal/output"
	"github.com/graunt/graunt/report/internal/site"
)

// archiveName is the file, in the folder of an edition, that holds all of it once it is no longer kept whole.
const archiveName = "edition.zip"

// reader returns what reads the files of the site in a folder, from its archive if it has one.
func (b *branch) reader(ctx context.Context, folder string) func(name string) ([]byte, error) {
	archive := sync.OnceValues(func() (*zip.Reader, error) {
		packed, err := b.read(ctx, folder+archiveName)
		if err != nil {
			return nil, err
		}
		return zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	})
	return func(name string) ([]byte, error) {
		if b.has(folder + name) {
			return b.read(ctx, folder+name)
		}
		files, err := archive()
		if err != nil {
			return nil, err
		}
		return fs.ReadFile(files, name)
	}
}

// archiveOld packs the editions beyond site.whole_editions, but for the one being published.
func (j *job) archiveOld(ctx context.Context, editions catalogue) error {
	whole := j.in.Project.Site.WholeEditions
	for i, name := range editions {
		folder := folderOf(name)
		if whole == 0 || i < whole || name == j.outcome.Edition || j.has(folder+archiveName) {
			continue
		}
		if err := j.archive(ctx, folder); err != nil {
			return fmt.Errorf("edition %s cannot be packed: %w", name, err)
		}
	}
	return nil
}

// archive leaves in a folder the manifest, a zip file of the site and a page that offers it.
func (j *job) archive(ctx context.Context, folder string) error {
	e, err := j.site(ctx, folder)
	if err != nil || e == nil {
		return err
	}
	page, err := site.ArchivePage(j.in, e.Manifest, archiveName)
	if err != nil {
		return err
	}
	names := slices.DeleteFunc(slices.Clone(e.Files), func(name string) bool {
		return !j.has(folder+name) || name == site.EditionsPath // whose links lead nowhere from a copy
	})
	for _, name := range names {
		if name != output.Manifest {
			j.remove(folder + name)
		}
	}
	j.change.files = append(j.change.files, output.Bytes(folder+"index.html", page), output.File{
		Path: folder + archiveName, Write: func(w io.Writer) error { return j.pack(ctx, w, folder, names) },
	})
	j.outcome.Archived = append(j.outcome.Archived, e.Edition)
	return nil
}

// pack writes some files of a folder as a zip file. One git process reads them all.
func (b *branch) pack(ctx context.Context, w io.Writer, folder string, names []string) error {
	var ids strings.Builder
	for _, name := range names {
		ids.WriteString(b.files[folder+name].id + "\n")
	}
	var said bytes.Buffer
	cmd := b.command(ctx, "cat-file", "--batch")
	cmd.Stdin, cmd.Stderr = strings.NewReader(ids.String()), &said
	pipe, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return err
	}
	objects, archive := bufio.NewReader(pipe), zip.NewWriter(w)
	for _, name := range names {
		if err == nil {
			err = packOne(archive, name, objects, b.files[folder+name].size)
		}
	}
	_, _ = io.Copy(io.Discard, objects) // so that git can end
	return errors.Join(err, archive.Close(), gitError("cat-file", cmd.Wait(), &said))
}

// packOne copies the next object, which git prints between a line about it and a line end.
func packOne(archive *zip.Writer, name string, objects *bufio.Reader, size int64) error {
	earliest := time.Date(1980, time.January, 1, 0, 0, 0, 0, time.UTC) // that a zip file can hold
	entry, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: earliest})
	if err == nil {
		_, err = objects.ReadString('\n')
	}
	if err == nil {
		_, err = io.CopyN(entry, objects, size)
	}
	if err == nil {
		_, err = objects.Discard(1)
	}
	return err
}
