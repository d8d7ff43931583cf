package parallel

// A Relay hands items, in order, to a second goroutine, so that one step of some work runs beside the next.
// That goroutine is started only once there is enough to do.
type Relay[T any] struct {
	receive func(item *T)
	batch   []T
	// Batches go out full and come back to be filled again.
	full, spent chan []T
	fault       chan any // what receive panicked with, or nil, once it has ended
}

const batchSize, batches = 64, 4

// NewRelay returns a Relay that calls receive for each item. It must be closed.
func NewRelay[T any](receive func(item *T)) *Relay[T] { return &Relay[T]{receive: receive} }

// Next returns the place for the next item. It is zero, or holds one that has been received, whose memory is free.
func (r *Relay[T]) Next() *T {
	n := len(r.batch)
	if n == cap(r.batch) {
		r.batch = append(r.batch, *new(T))[:n]
	}
	return &r.batch[:n+1][n]
}

// Send passes on the item that was put in the place that [Relay.Next] gave.
func (r *Relay[T]) Send() {
	if r.batch = r.batch[:len(r.batch)+1]; len(r.batch) < batchSize {
		return
	}
	if r.full == nil {
		r.full, r.spent, r.fault = make(chan []T, batches), make(chan []T, batches), make(chan any, 1)
		for range batches - 1 {
			r.spent <- nil
		}
		go r.run()
	}
	r.full <- r.batch
	r.batch = (<-r.spent)[:0] // which is nil if the goroutine has failed
}

func (r *Relay[T]) run() {
	defer func() {
		r.fault <- recover()
		close(r.spent)
		for range r.full { // so that the sender does not wait
		}
	}()
	for batch := range r.full {
		r.receiveAll(batch)
		r.spent <- batch
	}
}

func (r *Relay[T]) receiveAll(batch []T) {
	for i := range batch {
		r.receive(&batch[i])
	}
}

// Close returns when every item has been received. A panic on the way is passed on to its caller.
func (r *Relay[T]) Close() {
	if r.full != nil {
		close(r.full)
		if fault := <-r.fault; fault != nil {
			panic(fault)
		}
	}
	r.receiveAll(r.batch)
}
