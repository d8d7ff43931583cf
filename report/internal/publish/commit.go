package publish

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/graunt/graunt/report/internal/output"
	"github.com/graunt/graunt/report/internal/parallel"
)

// A change is what one commit does to the branch. Its parts apply in this order.
type change struct {
	message string
	remove  []string
	copies  map[string]string // objects already in the repository, by their new path
	files   []output.File     // of two with one path, the later stands
}

// commit makes a commit that follows the head and that no branch points to.
// It streams to git fast-import, which knows of no index, working tree, ignore
// rules or conversion of line ends, so the branch gets exactly these bytes.
func (b *branch) commit(ctx context.Context, c change) (string, error) {
	committer := b.committer(ctx)
	var out, said bytes.Buffer
	cmd := b.command(ctx, "fast-import", "--quiet")
	cmd.Stdout, cmd.Stderr = &out, &said
	pipe, err := cmd.StdinPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return "", err
	}
	stream := bufio.NewWriterSize(pipe, 1<<16) // which keeps its first error for Flush
	rendering := writeBlobs(ctx, stream, c.files)
	if rendering == nil {
		b.writeCommit(stream, c, committer)
	}
	writing := errors.Join(stream.Flush(), pipe.Close())
	err = cmp.Or(ctx.Err(), gitError("fast-import", cmd.Wait(), &said), rendering, writing)
	return strings.TrimSpace(out.String()), err
}

// writeBlobs renders the files in parallel. Each is marked with its place in the list, from 1.
func writeBlobs(ctx context.Context, stream *bufio.Writer, files []output.File) error {
	var mutex sync.Mutex
	return parallel.Each(ctx, files, func(i int, f output.File) error {
		var content bytes.Buffer
		if err := f.Write(&content); err != nil {
			return err
		}
		mutex.Lock()
		defer mutex.Unlock()
		_, err := fmt.Fprintf(stream, "blob\nmark :%d\ndata %d\n%s\n", i+1, content.Len(), content.Bytes())
		return err
	})
}

func (b *branch) writeCommit(stream *bufio.Writer, c change, committer string) {
	// The stream needs a name to commit under. Resetting it at the end keeps it from being written.
	const ref = "refs/graunt/publish"
	line := func(format string, args ...any) { _, _ = fmt.Fprintf(stream, format+"\n", args...) }
	mark := len(c.files) + 1
	line("commit %s\nmark :%d\ncommitter %s\ndata %d\n%s", ref, mark, committer, len(c.message)+1, c.message)
	if b.head != "" {
		line("from %s", b.head)
	}
	for _, name := range c.remove {
		line("D %s", quote(name))
	}
	for _, name := range slices.Sorted(maps.Keys(c.copies)) {
		line("M 100644 %s %s", c.copies[name], quote(name))
	}
	for i, f := range c.files {
		line("M 100644 :%d %s", i+1, quote(f.Path))
	}
	line("\nget-mark :%d\nreset %s\n", mark, ref)
}

var escapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)

func quote(path string) string { return `"` + escapes.Replace(path) + `"` }
