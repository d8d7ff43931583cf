// Package measure is the kinds that draw measures from life tables and death
// rates: standardised rates, rankings, the spread of lifespans, healthy life
// expectancy, and the split of a gap in life expectancy.
package measure
