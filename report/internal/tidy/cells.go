package tidy

import "github.com/graunt/graunt/compute/age"

// Cells are one column of a block. Make them with [Nums], [Num], [Repeat], [Ages], [Keys] or [Note].
type Cells struct {
	name   string
	key    bool
	nums   []float64
	ages   age.Grid
	values []Value
	// Or else one number, so many times.
	number float64
	times  int
}

// Nums is a column of numbers, with [Missing] where there is none.
func Nums(name string, values []float64) Cells { return Cells{name: name, nums: values} }

// Num is the one number of a block with one row.
func Num(name string, value float64) Cells { return Repeat(name, value, 1) }

// Repeat is a column with the same number in so many rows.
func Repeat(name string, value float64, rows int) Cells {
	return Cells{name: name, number: value, times: rows}
}

// Ages is the key column "age".
func Ages(grid age.Grid) Cells { return Cells{name: "age", key: true, ages: grid} }

// Exact returns exact ages, which are shown as "65" and not as "65-69".
func Exact(ages ...float64) age.Grid {
	grid := make(age.Grid, len(ages))
	for i, x := range ages {
		grid[i].Start = x
	}
	return grid
}

// Keys is a key column of numbers that differ within the block, such as years.
func Keys(name string, values []float64) Cells { return Cells{name: name, key: true, nums: values} }

// Note is text that is no key, such as a verdict, with one value for each row.
func Note(name string, texts ...string) Cells {
	cells := Cells{name: name, values: make([]Value, len(texts))}
	for i, text := range texts {
		cells.values[i] = Text(text)
	}
	return cells
}

// Slice returns some rows of a column of numbers.
func (c Cells) Slice(from, to int) Cells {
	if c.times > 0 {
		c.times = to - from
	} else {
		c.nums = c.nums[from:to]
	}
	return c
}

func (c *Cells) len() int { return len(c.nums) + len(c.ages) + len(c.values) + c.times }
