package parallel_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/graunt/graunt/report/internal/parallel"
)

func TestEveryItemIsDoneOnce(t *testing.T) {
	for _, n := range []int{0, 1, 1000} {
		calls := make([]atomic.Int32, n)
		if err := parallel.Each(t.Context(), make([]int, n), func(i, _ int) error { calls[i].Add(1); return nil }); err != nil {
			t.Fatal(err)
		}
		for i := range calls {
			if got := calls[i].Load(); got != 1 {
				t.Fatalf("item %d of %d was done %d times", i, n, got)
			}
		}
	}
}

func TestTheEarliestFailureIsReported(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	laterFailed := make(chan struct{})
	var calls atomic.Int32
	err := parallel.Each(t.Context(), make([]int, 100), func(i, _ int) error {
		if calls.Add(1); i == 0 {
			<-laterFailed
		} else if i == 1 {
			close(laterFailed)
		}
		return fmt.Errorf("item %d", i)
	})
	if err == nil || err.Error() != "item 0" || calls.Load() != 2 {
		t.Errorf("got %v after %d calls, want item 0 after 2", err, calls.Load())
	}
}

func TestAnEndedContextStopsTheWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var calls atomic.Int32
	err := parallel.Each(ctx, make([]int, 10000), func(_, _ int) error { calls.Add(1); cancel(); return nil })
	if !errors.Is(err, context.Canceled) || int(calls.Load()) > runtime.GOMAXPROCS(0) {
		t.Errorf("got %v after %d calls", err, calls.Load())
	}
}

func TestAPanicOnAnyCoreReachesTheCaller(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	defer func() {
		if fault := recover(); fault != "broken" {
			t.Errorf("the panic is %v", fault)
		}
	}()
	var both sync.WaitGroup
	both.Add(2)
	parallel.Do(1<<30, []int{1, 2}, func(int, int) {
		both.Done()
		both.Wait()
		panic("broken")
	})
}
