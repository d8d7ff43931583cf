// Package parallel shares a list of work among the cores.
package parallel

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls do for every item, and starts no more once one has failed or ctx
// has ended. Its error is that of the earliest item that failed, whatever the
// number of cores, or else that of ctx.
//
// A few goroutines take the items in turn. One for each item would have to grow
// its stack anew, which costs as much as rendering a small page.
func Each[T any](ctx context.Context, items []T, do func(i int, item T) error) error {
	var (
		next     atomic.Int64
		failed   atomic.Bool
		failures = make([]error, len(items))
		others   sync.WaitGroup
		panicked atomic.Pointer[any]
	)
	work := func() {
		for !failed.Load() && ctx.Err() == nil {
			i := int(next.Add(1)) - 1
			if i >= len(items) {
				return
			}
			if failures[i] = do(i, items[i]); failures[i] != nil {
				failed.Store(true)
			}
		}
	}
	for range min(runtime.GOMAXPROCS(0), len(items)) - 1 {
		others.Go(func() {
			defer func() {
				if fault := recover(); fault != nil {
					failed.Store(true)
					panicked.Store(&fault)
				}
			}()
			work()
		})
	}
	work()
	if others.Wait(); panicked.Load() != nil {
		panic(*panicked.Load()) // where the caller can recover it
	}
	return cmp.Or(cmp.Or(failures...), ctx.Err())
}

// worthSharing is the least number of rows for which work on each gains from another core.
const worthSharing = 20000

// Do is [Each] for work that cannot fail, on so many rows for each item. With few, it uses only the caller's core.
func Do[T any](rows int, items []T, do func(i int, item T)) {
	if rows < worthSharing {
		for i, item := range items {
			do(i, item)
		}
		return
	}
	_ = Each(context.Background(), items, func(i int, item T) error { do(i, item); return nil }) // which never fails
}
