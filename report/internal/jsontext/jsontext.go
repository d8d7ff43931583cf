// Package jsontext appends the strings and lists of JSON to a buffer, for the data that a site has
// megabytes of. The text is that of package json, so it is safe within a script element.
package jsontext

import (
	"encoding/json"
	"strings"
)

// AppendString writes a string. One that needs any escape is left to package json.
func AppendString(buf []byte, s string) []byte {
	for _, r := range s {
		switch r {
		case '"', '\\', '<', '>', '&', '\u2028', '\u2029', '\ufffd':
		default:
			if r >= ' ' {
				continue
			}
		}
		escaped, _ := json.Marshal(strings.Clone(s)) // a copy, so that s can stay on the stack; it never fails
		return append(buf, escaped...)
	}
	return append(append(append(buf, '"'), s...), '"')
}

// AppendList writes an array.
func AppendList[T any](buf []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	buf = append(buf, '[')
	for i, item := range items {
		if i > 0 {
			buf = append(buf, ',')
		}
		buf = appendItem(buf, item)
	}
	return append(buf, ']')
}
