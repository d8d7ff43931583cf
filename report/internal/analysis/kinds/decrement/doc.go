// Package decrement is the kinds whose tables have more than one way out: causes
// of death, moves between states, and follow-up with censoring.
package decrement
