package msg

import "time"

// Each month has keys of its own, as languages order the parts and inflect the month in their own ways.
var (
	days = [...]Key{
		"%d January", "%d February", "%d March", "%d April", "%d May", "%d June",
		"%d July", "%d August", "%d September", "%d October", "%d November", "%d December",
	}
	dates = [...]Key{
		"%d January %d", "%d February %d", "%d March %d", "%d April %d", "%d May %d", "%d June %d",
		"%d July %d", "%d August %d", "%d September %d", "%d October %d", "%d November %d", "%d December %d",
	}
)

// DayOfYear returns a date without its year: "9 October".
func DayOfYear(t time.Time) Text { return T(days[t.Month()-1], t.Day()) }

// Date returns a date in words: "9 October 1971".
func Date(t time.Time) Text { return T(dates[t.Month()-1], t.Day(), t.Year()) }
