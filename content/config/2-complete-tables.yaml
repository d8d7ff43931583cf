datasets:
  deaths-above-85:
    title: Deaths above age 85 in the life table for 1962-64 (Table 6)
    file: content/data/sri-lanka-1970-72/table-06-deaths-above-85-1962-64.csv
    source: &dcs Department of Census and Statistics, Life Tables 1970-1972 Sri Lanka (1978)
  deaths-above-85-counts:
    title: Deaths above age 85 in 1962-64, without their percentages
    file: content/data/sri-lanka-1970-72/table-06-deaths-above-85-1962-64.csv
    source: *dcs
    ignore: [percent]
  printed-open-group:
    title: Deaths above age 85 in 1970-72, as printed (Table 7)
    file: content/data/sri-lanka-1970-72/table-07-deaths-above-85-1970-72.csv
    source: *dcs
  printed-last-groups:
    title: Distribution of deaths at ages 70-84, as printed (Table 8)
    file: content/data/sri-lanka-1970-72/table-08-distribution-of-deaths-70-84.csv
    source: *dcs
    columns: {year: period}
  printed-north:
    title: Child survivors and Model North, as printed (Table 9)
    file: content/data/sri-lanka-1970-72/table-09-child-survivors-and-model-north.csv
    source: *dcs
    ignore: [model_level]
  printed-child-deaths:
    title: Child survivors and deaths, as printed (Table 10)
    file: content/data/sri-lanka-1970-72/table-10-child-survivors-and-deaths.csv
    source: *dcs
  printed-beers:
    title: Beers' modified weights, as printed (Table 11)
    file: content/data/sri-lanka-1970-72/table-11-beers-modified-coefficients.csv
    source: *dcs
    groups: [offset]
  printed-totals:
    title: Five-year deaths for subdivision, as printed (Table 12)
    file: content/data/sri-lanka-1970-72/table-12-five-year-deaths-for-subdivision.csv
    source: *dcs
  printed-regrouped:
    title: Abridged and complete mortality, as printed (Table 13)
    file: content/data/sri-lanka-1970-72/table-13-abridged-and-complete-mortality.csv
    source: *dcs
  printed-complete:
    title: Complete life table, 1970-72, as printed (Appendix 3)
    file: content/data/sri-lanka-1970-72/appendix-3-complete-life-table.csv
    repaired: About a tenth of the values were illegible, and were worked out from the others by the identities of a life table.
    source: *dcs
  printed-s2:
    title: Mean square differences, as printed
    file: content/data/sri-lanka-1970-72/mean-square-differences.csv
    source: *dcs

analyses:
  north:
    kind: model-table
    title: Coale-Demeny North, as the report chose it
    system: coale-demeny
    family: north
    edition: 1966
    level: {male: 20, female: 19}
    expect:
      - against: printed-north
        name: table-9
        table: childhood
        columns: {lx: model_lx}
        within: {lx: 1}
        because: &unit One unit of the last printed digit, as the source rounds on the way.

  # The report's own route: from its printed abridged table, in whole numbers.
  complete-as-printed:
    kind: complete-table
    title: Sri Lanka 1970-72, complete, by the report's own arithmetic
    data: printed-1971
    childhood: north
    old_age: deaths-above-85
    whole_numbers: true
    last_row: closed
    tail_deaths: {male: 4383} # the printed total; the formula gives 4,394
    expect:
      - against: printed-open-group
        name: table-7
        table: open-group
        within: {dx: 0}
        because: &whole None, as the same whole numbers go through the same arithmetic.
      - against: printed-last-groups
        name: table-8
        table: last-groups
        where: {year: 1970-72}
        within: {percent: 0.05}
        because: &half Half a unit of the last printed digit.
      - against: printed-north
        name: table-9
        table: childhood
        within: {model_lx: 0, difference: 0}
        because: *whole
        misprints:
          - {where: {sex: female, age: 4}, column: difference, printed: 803, right: 802, reason: "Three quarters of the way from 620 to 863 is 802.25."}
      - against: printed-child-deaths
        name: table-10
        table: childhood
        within: {lx: 0, dx: 0}
        because: *whole
        misprints:
          - {where: {sex: female, age: 4}, column: lx, printed: 93867, right: 93866, reason: &carried The slip in Table 9 is carried on.}
          - {where: {sex: female, age: 3}, column: dx, printed: 458, right: 459, reason: *carried}
          - {where: {sex: female, age: 4}, column: dx, printed: 359, right: 358, reason: *carried}
      - against: printed-beers
        name: table-11
        table: weights
        within: {w1: 0, w2: 0, w3: 0, w4: 0, w5: 0}
        because: *whole
      - against: printed-totals
        name: table-12
        table: totals
        within: {dx: 0}
        because: *whole
      - against: printed-regrouped
        name: table-13
        table: regrouped
        columns: {qx_complete: qx_complete_per_1000, difference: percent_difference}
        scale: {qx_complete: 1000}
        within: {qx_complete: 0.015, difference: 0.05}
        because: "Half a unit of the last printed digit and, for q, one death in 100,000."
        misprints:
          - {where: {sex: female, age: 50}, column: difference, printed: -0.1, right: -0.9, reason: "The two probabilities beside it, 32.83 and 33.12, differ by 0.9%."}
      - against: printed-complete
        name: deaths-5-89
        where: {age: 5-89}
        within: {dx: 0}
        because: *whole
      - against: printed-complete
        name: males
        where: {sex: male}
        within: {dx: 0, lx: 0, qx: 0.000005, Lx: 1, Tx: 1, ex: 0.005, Px: 0.000005}
        because: &truncated Half a unit of the last printed digit, and a whole one for L and T, which are printed truncated.
        circular: "The total of deaths at 90-99 is taken from this table, and our rule for those ages was found by matching it."
      - against: printed-complete
        name: females-6-88
        where: {sex: female, age: 6-88}
        within: {lx: 0, qx: 0.000005, Lx: 1, Px: 0.000005}
        because: *truncated
      - against: printed-complete
        name: female-deaths
        where: {sex: female}
        within: {dx: 1, lx: 1}
        because: *unit
        circular: "Our rule for ages 90-99 was found by matching this table."
      - against: printed-complete
        name: females
        where: {sex: female}
        within: {dx: 0, lx: 0, qx: 0.000005, ex: 0.005}
        because: *half
        not_reproduced: "Survivors are one out at age 4, by the slip in Table 9, and after 88, where the report gives no rule."

  # The same steps from the death rates, with no rounding and the automatic tail.
  complete:
    kind: complete-table
    title: Sri Lanka 1970-72, complete
    data: abridged
    childhood: north
    old_age: deaths-above-85-counts
    expect:
      - against: deaths-above-85
        name: table-6
        table: open-group
        within: {percent: 0.1}
        because: "One unit of the last printed digit, as the column was made to add up to 100."
        circular: "The shares are taken from the deaths of this same table."
      - against: printed-complete
        name: appendix-3
        where: {age: 0-84}
        within: {qx: 0.00005, lx: 1 + 0.05%, ex: 0.022}
        because: "For q, one death among 20,000 survivors, as the report works in whole numbers. For l and e, what death rates with five decimals allow."

  complete-2007:
    kind: complete-table
    title: Sri Lanka 2006-08, complete
    data: abridged-2007

  s2-north:
    kind: compare
    title: The printed tables for 1970-72 against Model North
    data: [printed-1971, printed-complete]
    against: north
    ages: 0-75
    expect:
      - against: printed-s2
        name: abridged
        where: {subject: printed-1971, reference: [north-20, north-19]}
        columns: {s2: s2_abridged}
        within: {s2: 0.1}
        because: &squares "The probabilities are printed to 0.005 per 1,000 and differ from the model by about 10, so each square can be out by 0.1."
      - against: printed-s2
        name: complete
        where: {subject: printed-complete, reference: [north-20, north-19]}
        columns: {s2: s2_complete}
        within: {s2: 0.1}
        because: *squares

  best-model:
    kind: compare
    title: The model table that fits 1970-72 best
    data: printed-1971
    search: all
    edition: 1966
    ages: 0-75

  change-since-1971:
    kind: compare
    title: Sri Lanka 2006-08 against 1970-72
    data: [abridged-2007, complete-2007]
    against: abridged
    ages: 0-80

references:
  un1982:
    authors: United Nations
    year: 1982
    title: Model Life Tables for Developing Countries
    source: Population Studies 77
