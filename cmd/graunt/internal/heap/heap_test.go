package heap

import (
	"os"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"
)

// If the pace stayed slow, a large build would take nine times the memory that it needs.
func TestTheUsualPaceReturnsAfterACollection(t *testing.T) {
	if os.Getenv("GOGC") != "" {
		t.Skip("GOGC is set, so the package does nothing")
	}
	percent := func() uint64 {
		sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
		metrics.Read(sample)
		return sample[0].Value.Uint64()
	}
	runtime.GC()
	for deadline := time.Now().Add(time.Minute); percent() != 100; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("the collector's percentage is %d, want 100", percent())
		}
	}
}
