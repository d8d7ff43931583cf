// Package incomplete is the kinds that estimate mortality where deaths are not all registered.
package incomplete
