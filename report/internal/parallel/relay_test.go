package parallel

import (
	"slices"
	"testing"
)

func relayUpTo(n int, receive func(item *int)) {
	r := NewRelay(receive)
	defer r.Close()
	for i := range n {
		*r.Next() = i
		r.Send()
	}
}

func TestARelayKeepsTheOrder(t *testing.T) {
	for _, n := range []int{0, 1, batchSize, batchSize + 1, 20*batchSize + 7} {
		var got, want []int
		for i := range n {
			want = append(want, i)
		}
		if relayUpTo(n, func(item *int) { got = append(got, *item) }); !slices.Equal(got, want) {
			t.Errorf("of %d items, these arrived: %v", n, got)
		}
	}
}

// The analysis that relays is guarded against panics, and its goroutine must be the one that has them.
func TestARelayPassesOnAPanic(t *testing.T) {
	defer func() {
		if fault := recover(); fault != "broken" {
			t.Errorf("the panic is %v", fault)
		}
	}()
	relayUpTo(20*batchSize, func(*int) { panic("broken") })
}
