// Package census is the kinds that judge a census, adjust it, and show what its errors do to a rate.
package census
