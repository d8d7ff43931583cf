// Package annualtest holds the words of the report that init writes against the numbers.
//
// Its tests use the package report as a program would. They compute their own life tables from the textbook
// formulas, and import nothing of compute.
package annualtest
