// Package heap readies the program's memory when it is imported. Most builds
// need only a few megabytes, and would spend more time on page faults and
// collections than on their own work. Setting GOGC leaves the runtime as it is.
//
// This is a package of its own so that it runs before the large libraries set
// themselves up, and so that programs which import Graunt are not affected.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
)

// room is what the program may allocate before its first collection.
const room = 32 << 20

// The runtime first collects at this size, times GOGC/100.
const usualRoom = 4 << 20

func init() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(-1)
	askForHugePages()
	debug.SetGCPercent(100 * room / usualRoom)
	// The first collection finds this object unused, and brings the usual pace back.
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
