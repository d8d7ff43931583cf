package heap

import (
	"runtime"
	"syscall"
)

const hugePage = 2 << 20

// padding keeps new objects out of the stretch that already has small pages. It is never touched.
var padding []byte

// askForHugePages has the kernel map the next stretch of the heap with one fault
// for each 2 MB, not each 4 kB. The runtime cannot be asked for that, so the
// stretch is allocated, marked and collected again before anything touches it.
// This is only advice: a kernel that refuses it gives small pages.
func askForHugePages() {
	padding = make([]byte, hugePage)
	if syscall.Madvise(padding, syscall.MADV_HUGEPAGE) == nil {
		_ = syscall.Madvise(make([]byte, room), syscall.MADV_HUGEPAGE)
		runtime.GC()
	}
}
