package measure_test

import (
	"fmt"

	"github.com/graunt/graunt/compute/measure"
)

// Of 10 in all, no part is over half. Of the pairs, 2 + 4 and 4 + 3 both are, and the second is larger.
func ExampleMajority() {
	fmt.Println(measure.Majority([]float64{2, -1, 2, 4, 3}))
	fmt.Println(measure.Majority([]float64{-3, 1, -2}))
	fmt.Println(measure.Majority([]float64{1, -1}))
	// Output:
	// 3 5
	// 0 1
	// 0 0
}
