// Package forecast is the kinds that forecast mortality, and the backtest that ranks them.
//
// Excess deaths are here too, as they are measured against a forecast. Every kind takes the same steps:
//
//	readSeries      each group's counts or rates, by year and age: a series
//	fitter.prepare  the repairs that the model needs: a sample
//	the model       a forecaster, fitted to the sample
//	outlook         its rates and life expectancies as tables and figures, and the guards on them
//
// The guards on a series are in guards.go, and those on a forecast in the files named after it.
// omit.go has what a model needs to leave years out.
//
// A new model is one file, with its options, a type that is a [lifeModel], and
// its own tables. If its log rates are age patterns times indices, it is a
// [factorModel] already, as in lilee.go. A [modelKind] lets a backtest try it.
package forecast
