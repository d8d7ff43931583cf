package book

// A Status says how a check came out. A worse one is greater.
type Status int

// The statuses.
const (
	Passed Status = iota
	Noted
	Warned
	Failed
)

func (s Status) String() string { return [...]string{"pass", "note", "warn", "fail"}[s] }

// A Check is one finding about an analysis or a dataset.
type Check struct {
	Name    string
	Status  Status
	Message string
	Group   string // the group that it is about, if any
	Shows   string // names the table or figure where it can be seen
	Repair  bool   // the data or the method were changed
}

// Text returns the message with its group before it.
func (c Check) Text() string {
	if c.Group == "" {
		return c.Message
	}
	return c.Group + ": " + c.Message
}

// A CheckList is checks as a page shows them, the worst first.
type CheckList struct {
	Rows []Finding
	// Hidden counts the checks left to the CSV file, when one kind of finding recurs in very many groups.
	Hidden int
	Counts [Failed + 1]int // by status
	// Named is true where every check shows the name by which an author knows it, and not only those that need attention.
	Named bool
}

// A Finding is a check within a list.
type Finding struct {
	Check
	Of   string // the title of the dataset or analysis
	Seen CrossReference
}

// Worst returns the worst status in the list.
func (l CheckList) Worst() Status {
	if len(l.Rows) == 0 {
		return Passed
	}
	return l.Rows[0].Status
}
