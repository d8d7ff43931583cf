// Package kinds links every kind of analysis into the program that imports it.
package kinds

import (
	_ "github.com/graunt/graunt/report/internal/analysis/kinds/census"     // registers its kinds
	_ "github.com/graunt/graunt/report/internal/analysis/kinds/decrement"  // registers its kinds
	_ "github.com/graunt/graunt/report/internal/analysis/kinds/forecast"   // registers its kinds
	_ "github.com/graunt/graunt/report/internal/analysis/kinds/incomplete" // registers its kinds
	_ "github.com/graunt/graunt/report/internal/analysis/kinds/life"       // registers its kinds
	_ "github.com/graunt/graunt/report/internal/analysis/kinds/measure"    // registers its kinds
	_ "github.com/graunt/graunt/report/internal/analysis/kinds/model"      // registers its kinds
	_ "github.com/graunt/graunt/report/internal/analysis/kinds/projection" // registers its kind
	_ "github.com/graunt/graunt/report/internal/analysis/kinds/smooth"     // registers its kinds
	_ "github.com/graunt/graunt/report/internal/analysis/kinds/table"      // registers its kind
)
