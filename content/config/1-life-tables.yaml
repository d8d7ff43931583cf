datasets:
  rates-1971:
    title: Death rates, Sri Lanka 1970-72
    file: content/data/sri-lanka-1970-72/rates.csv
    source: &dcs Department of Census and Statistics, Life Tables 1970-1972 Sri Lanka (1978)
  printed-1971:
    title: Abridged life table, 1970-72, as printed (Table 3)
    file: content/data/sri-lanka-1970-72/table-03-abridged-life-table.csv
    source: *dcs
  printed-e0:
    title: Life expectancy at birth, as printed (Table 1)
    file: content/data/sri-lanka-1970-72/table-01-life-expectancy-at-birth.csv
    source: *dcs
    columns: {year: period}
  printed-children:
    title: Infant and child mortality, as printed (Table 2)
    file: content/data/sri-lanka-1970-72/table-02-infant-and-child-mortality.csv
    source: *dcs
    columns: {year: period}
  rates-2007:
    title: Death rates, Sri Lanka 2006-08
    file: content/data/sri-lanka-2006-08/rates.csv
    source: &aberathna Aberathna, Alles, Wickremasinghe and Hewapathirana (2014)
  printed-2007-male:
    title: Male life table, 2006-08, as printed (Table 4.2)
    file: content/data/sri-lanka-2006-08/table-4-2-abridged-life-table-male.csv
    source: *aberathna
  printed-2007-female:
    title: Female life table, 2006-08, as printed (Table 4.3)
    file: content/data/sri-lanka-2006-08/table-4-3-abridged-life-table-female.csv
    source: *aberathna

analyses:
  abridged:
    kind: life-table
    title: Sri Lanka 1970-72, abridged
    data: rates-1971
    method: reed-merrell
    separation: coale-demeny-north
    expect:
      - against: printed-1971
        name: table-3
        within: {qx: 0.00003, lx: 1 + 0.05%, dx: 4 + 0.05%, Lx: 5 + 0.05%, Tx: 5 + 0.05%, ex: 0.022, Px: 0.00003}
        because: &rates "The death rates have five decimals. That can move q by 0.00003, survival to 85 by 0.05% and e by 0.022, to which the rounding of the print is added."
        misprints:
          - where: {sex: female, age: 0}
            column: Tx
            printed: 6683436
            right: 6683122
            reason: The printed years lived add up to the second figure.
          - where: {sex: female, age: 0}
            column: Px
            printed: 0.949494
            right: 0.948866
            reason: It was worked from 96,867 years lived at age 0, where the table has 96,553.
          - where: {sex: female, age: 1}
            column: Px
            printed: 0.980413
            right: 0.981062
            reason: The same slip.
      - against: printed-e0
        name: table-1
        table: summary
        where: {year: 1970-72}
        within: {e0: 0.05}
        because: &half Half a unit of the last printed digit.
      - against: printed-children
        name: table-2
        where: {year: 1970-72}
        within: {qx: 0.00003}
        because: *rates

  abridged-2007:
    kind: life-table
    title: Sri Lanka 2006-08, abridged
    data: rates-2007
    method: mortpak
    separation: coale-demeny-west
    expect:
      - against: printed-2007-male
        name: males
        within: &mortpak {qx: 0.00003, lx: 1 + 0.05%, dx: 4 + 0.05%, Lx: 5 + 0.05%, Tx: 5 + 0.05%, ex: 0.022, Px: 0.00003, ax: 0.007}
        because: &five-decimals "The death rates have five decimals. That can move q by 0.00003, survival to 85 by 0.05%, e by 0.022 and, where rates are as low as 0.0003, a by 0.007."
      - against: printed-2007-female
        name: females
        within: *mortpak
        because: *five-decimals

  chances-1971:
    kind: survival
    title: Chances of surviving, Sri Lanka 1970-72
    data: abridged
    between: [0-15, 20-60, 60-80]

  chances-2007:
    kind: survival
    title: Chances of surviving, Sri Lanka 2006-08
    data: abridged-2007
    between: [55-70, 55-75]

  period-1971:
    kind: table
    title: Probabilities of dying, 1970-72
    data: abridged
    set: {year: 1970-72}
    columns: qx

  period-2007:
    kind: table
    title: Probabilities of dying, 2006-08
    data: abridged-2007
    set: {year: 2006-08}
    columns: qx

  two-periods:
    kind: table
    title: Probabilities of dying in the two periods
    data: [period-1971, period-2007]

references:
  dcs1978:
    authors: Department of Census and Statistics
    year: 1978
    title: Life Tables 1970-1972 Sri Lanka
  aberathna2014:
    authors: ["Aberathna, W.", "Alles, L.", "Wickremasinghe, W. N.", "Hewapathirana, I."]
    year: 2014
    title: Modeling and Forecasting Mortality in Sri Lanka
  coale1966:
    authors: ["Coale, A. J.", "Demeny, P."]
    year: 1966
    title: Regional Model Life Tables and Stable Populations
    source: Princeton University Press
  reed1939:
    authors: ["Reed, L. J.", "Merrell, M."]
    year: 1939
    title: A short method for constructing an abridged life table
    source: American Journal of Hygiene 30
