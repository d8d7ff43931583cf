datasets:
  age-shares-2014:
    title: Sri Lanka's population by broad age group, as printed (Table 3.1)
    file: content/data/sri-lanka-forecast-2014/table-3-1-age-shares.csv
    source: &paper Aberathna, Alles, Wickremasinghe and Hewapathirana (2014)
  age-shares-whole:
    title: What each year's shares must add up to
    file: content/data/sri-lanka-forecast-2014/table-3-1-totals.csv
    source: By definition
  svd-rates:
    title: The death rates of the worked example, with its rows as ages and its columns as years
    file: content/data/sri-lanka-forecast-2014/svd-example-rates.csv
    source: *paper
  svd-printed-values:
    title: The singular values of the worked example, as printed
    file: content/data/sri-lanka-forecast-2014/svd-example-singular-values.csv
    source: *paper
  svd-printed-bx:
    title: The b of the worked example, as printed
    file: content/data/sri-lanka-forecast-2014/svd-example-bx.csv
    source: *paper
  svd-printed-kt:
    title: The k of the worked example, as printed
    file: content/data/sri-lanka-forecast-2014/svd-example-kt.csv
    source: *paper
  patterns-2014:
    title: Lee-Carter age patterns for Sri Lanka, 1950-2008, as printed (Table 4.1)
    file: content/data/sri-lanka-forecast-2014/table-4-1-ax-bx.csv
    source: *paper
  patterns-whole:
    title: What each sex's b must add up to
    file: content/data/sri-lanka-forecast-2014/table-4-1-totals.csv
    source: By definition
  printed-index:
    title: Forecasts of the index, as printed (Tables 4.4 and 4.5)
    file: &index content/data/sri-lanka-forecast-2014/tables-4-4-and-4-5-index.csv
    source: *paper
  printed-index-var:
    title: The VAR forecast of the index, as printed (Tables 4.4 and 4.5)
    file: *index
    source: *paper
    where: {model: var}
  printed-index-walk:
    title: The random-walk forecast of the index, as printed (Tables 4.4 and 4.5)
    file: *index
    source: *paper
    where: {model: random-walk}
    set: {version: printed}
  printed-forecast-rates:
    title: Forecast death rates per 100,000, as printed (Table 4.6)
    file: content/data/sri-lanka-forecast-2014/table-4-6-death-rates.csv
    source: *paper
  printed-roots:
    title: The roots of the VAR, as printed (Appendix 3)
    file: content/data/sri-lanka-forecast-2014/appendix-3-roots.csv
    source: *paper
  denmark-deaths:
    title: Deaths and person-years, Denmark 1974-2012
    file: content/data/denmark/deaths-1974-2012.csv
    source: Own calculations based on data from Statistics Denmark, with person-years from the R package Epi

analyses:
  ageing-2014:
    kind: table
    title: Sri Lanka's population by broad age group, percent
    data: age-shares-2014
    columns: percent

  ageing-2014-sums:
    kind: table
    title: Sri Lanka's population by broad age group, the printed shares added up
    data: age-shares-2014
    columns: percent
    sum_over: age
    expect:
      - against: age-shares-whole
        name: table-3-1
        within: {percent: 0.015}
        because: "Three shares, each rounded to 0.01."

  patterns-2014-sums:
    kind: table
    title: Sri Lanka, the printed b added up
    data: patterns-2014
    columns: bx
    sum_over: age
    expect:
      - against: patterns-whole
        name: table-4-1
        within: {bx: 0.00008}
        because: "Sixteen values, each rounded to five decimals."

  svd-example:
    kind: lee-carter
    title: The worked example of the 2014 paper, uncentred
    data: svd-rates
    fit: uncentred
    horizon: 1
    expect:
      - against: svd-printed-values
        name: values
        table: singular-values
        within: {value: 0.0001}
        because: &unit One unit of the last printed digit, as the source rounds on the way.
      - against: svd-printed-bx
        name: bx
        table: ages
        within: {bx: 0.0001}
        because: *unit
      - against: svd-printed-kt
        name: kt
        table: index
        within: {kt: 0.0033}
        because: "It was worked from factors with four decimals, times a singular value of 30 and a sum of 2.2."

  svd-example-centred:
    kind: lee-carter
    title: The worked example of the 2014 paper, centred
    data: svd-rates
    horizon: 1

  # The paper prints neither its index nor the sigmas. They follow from what it
  # does print, as the chapter explains.
  lanka-walk:
    kind: lee-carter
    title: Sri Lanka to 2032, by the published random walk
    data: patterns-2014
    horizon: 24
    published:
      year: 2008
      kt: &k2008 {male: -3.14, female: -9.34}
      drift: {male: -0.133121, female: -0.34362}
      sigma: {male: 1.762, female: 2.4417}
    expect:
      - against: printed-index
        name: table-4-4
        table: index
        where: {sex: male, model: random-walk}
        within: {kt: 0.00002}
        because: &drift A drift with six significant digits over 24 years, and the rounding of the print.
        circular: &backwards "The index of 2008 is not printed, and was worked backwards from these forecasts. Only the yearly step is tested."

  lanka-intervention:
    kind: lee-carter
    title: Sri Lanka to 2032, by the published random walk with interventions
    data: patterns-2014
    horizon: 24
    published:
      year: 2008
      kt: *k2008
      drift: {male: -0.126125, female: -0.1166667}
      sigma: {male: 1.7772, female: 1.7399}
    expect:
      - against: printed-index
        name: table-4-4
        table: index
        where: {sex: male, model: intervention}
        within: {kt: 0.00002}
        because: *drift
        circular: *backwards

  lanka-var:
    kind: lee-carter
    title: Sri Lanka to 2032, by the published VAR
    data: patterns-2014
    index: var
    form: levels
    horizon: 24
    published:
      year: 2008
      kt: *k2008
      constant: {male: 0.05517314328, female: -0.1980843972}
      female_lag: {male: 0.145375603, female: 1.059236473}
      male_lag: {male: 0.4989909555, female: -0.343156097}
      sigma: {male: 1.63936, female: 2.396527}
      covariance: 3.2605
    expect:
      - against: printed-index-var
        name: tables-4-4-and-4-5
        table: index
        within: {kt: 0.000005}
        because: &half Half a unit of the last printed digit.
        not_reproduced: &noise "The printed index wobbles about that of the printed equations, as the mean of a simulation would."
      - against: printed-forecast-rates
        name: table-4-6
        columns: {mx: per_100000}
        scale: {mx: 100000}
        within: &rates {mx: 0.5 + 0.006%}
        because: &rounded "Half a unit of the last printed digit, and what five decimals in a and b can add while k is within 10 of zero."
        not_reproduced: *noise
      - against: printed-roots
        name: roots
        table: roots
        within: {modulus: 0.000001}
        because: *unit
    accept: &reverses
      improvement-reverses: This is the paper's own model, rebuilt in order to show it.

  lanka-printed:
    kind: lee-carter
    title: Sri Lanka to 2032, from the printed index
    data: patterns-2014
    published: {forecast: printed-index-var}
    expect:
      - against: printed-forecast-rates
        name: table-4-6
        columns: {mx: per_100000}
        scale: {mx: 100000}
        within: *rates
        because: *rounded
        not_reproduced: Two of the 160 rates are out in their last digit by a little more than rounding explains.
    accept: *reverses

  # An uncentred fit gives b = a / sum(a), so it returns the printed b only if Table 4.1 obeys that.
  lanka-refit:
    kind: lee-carter
    title: Sri Lanka, the uncentred fit of the paper's own forecast rates
    data: lanka-walk
    years: 2009-2013
    fit: uncentred
    horizon: 1
    expect:
      - against: patterns-2014
        name: table-4-1
        table: ages
        within: {bx: 0.00001}
        because: *unit
        circular: "The rates that are fitted were made from this same table. It shows only that its a and b are in proportion."
    accept:
      implausible-limits: The data are a model's output, refitted only to recover its age pattern.

  lanka-walk-index:
    kind: table
    title: The random-walk forecast of the index, recomputed
    data: lanka-walk.index
    set: {model: random-walk, version: recomputed}

  lanka-limits:
    kind: table
    title: The random-walk forecast of the index, as printed and recomputed
    data: [lanka-walk-index, printed-index-walk]

  denmark-forecast:
    kind: lee-carter
    title: Denmark to 2032, by Lee and Carter's method
    data: denmark-deaths
    cohort: {ages: [0, 65]}
    show_years: [1974, 2012, 2032]

  denmark-trend:
    kind: forecast
    title: Denmark to 2032, by the recent trend
    data: denmark-deaths

  denmark-cohorts:
    kind: cohort-model
    title: Denmark at ages 55 to 89, by Renshaw and Haberman's model
    data: denmark-deaths

  denmark-no-cohorts:
    kind: cohort-model
    title: Denmark at ages 55 to 89, with no cohort effect
    data: denmark-deaths
    model: lc

  denmark-var:
    kind: lee-carter
    title: Denmark to 2032, by the method of the 2014 paper
    data: denmark-deaths
    age_width: 5
    open_age: 75
    fit: uncentred
    index: var
    form: levels
    accept:
      explosive: The model is run in order to show this.
      poor-fit: The second stage is part of the paper's method, which is run as it stands.

  denmark-coherent:
    kind: li-lee
    title: Denmark to 2032, with one trend for both sexes
    data: denmark-deaths
    abridge: true
    paths: 200

  denmark-pensions:
    kind: cairns-blake-dowd
    title: Denmark to 2032, at ages 55 to 89
    data: denmark-deaths

  denmark-backtest:
    kind: backtest
    title: Denmark, 2003-2012 as forecast in 2002
    data: denmark-deaths
    cut_off: 2002
    models:
      lee-carter: {}
      lee-miller: {adjust: e0, jump_off: observed}
      poisson: {fit: poisson}
      uncentred: {fit: uncentred}
      uncentred-var: {fit: uncentred, index: var, form: levels}
      recent-trend: {kind: forecast}

  denmark-cohort-backtest:
    kind: backtest
    title: Denmark at ages 55 to 89, 2003-2012 as forecast in 2002
    data: denmark-deaths
    ages: 55-89
    cut_off: 2002
    models:
      lee-carter: {kind: cohort-model, model: lc}
      renshaw-haberman: {kind: cohort-model, model: rh}
      age-period-cohort: {kind: cohort-model, model: apc}
      plat: {kind: cohort-model, model: plat}
      m7: {kind: cohort-model, model: m7}

references:
  lee1992:
    authors: ["Lee, R. D.", "Carter, L. R."]
    year: 1992
    title: Modeling and forecasting U.S. mortality
    source: Journal of the American Statistical Association 87
  lee2001:
    authors: ["Lee, R.", "Miller, T."]
    year: 2001
    title: Evaluating the performance of the Lee-Carter method for forecasting mortality
    source: Demography 38
  renshaw2006:
    authors: ["Renshaw, A. E.", "Haberman, S."]
    year: 2006
    title: A cohort-based extension to the Lee-Carter model for mortality reduction factors
    source: "Insurance: Mathematics and Economics 38"
  li2005:
    authors: ["Li, N.", "Lee, R."]
    year: 2005
    title: "Coherent mortality forecasts for a group of populations: an extension of the Lee-Carter method"
    source: Demography 42
  brouhns2002:
    authors: ["Brouhns, N.", "Denuit, M.", "Vermunt, J. K."]
    year: 2002
    title: A Poisson log-bilinear regression approach to the construction of projected lifetables
    source: "Insurance: Mathematics and Economics 31"
  cairns2006:
    authors: ["Cairns, A. J. G.", "Blake, D.", "Dowd, K."]
    year: 2006
    title: "A two-factor model for stochastic mortality with parameter uncertainty: theory and calibration"
    source: Journal of Risk and Insurance 73
