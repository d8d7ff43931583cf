datasets:
  india-two-states:
    title: Observed tables for women in Tamil Nadu and Orissa (Tables 1 and 2)
    file: content/data/india-model-tables/tables-01-02-observed.csv
    source: &paper Choudhury and Sarma, Generation of Model Life Tables for the Major States of India
  india-printed-south-asian:
    title: The South Asian model at their life expectancies, as printed (Tables 1 and 2)
    file: content/data/india-model-tables/tables-01-02-south-asian.csv
    source: *paper
  india-pairs:
    title: Pairs of observed tables with equal life expectancy (Table 3)
    file: content/data/india-model-tables/table-03-pairs.csv
    source: *paper
  india-periods:
    title: Life expectancy in India in four periods (Table 4)
    file: content/data/india-model-tables/table-04-change.csv
    source: *paper
  india-coefficients:
    title: The curves for India (Tables 5 and 6)
    file: content/data/india-model-tables/tables-05-06-india-coefficients.csv
    source: *paper
    repaired: In 21 of the 30 curves, garbled digits were settled from Tables 7 to 9, which the results are then held against. The column repair of the file marks them.
    ignore: [repair]
  india-observed:
    title: Observed tables for India, Assam and Uttar Pradesh (Tables 7 to 9)
    file: content/data/india-model-tables/tables-07-09-observed.csv
    source: *paper
  india-printed:
    title: Tables generated from the curves for India, as printed (Tables 7 to 9)
    file: content/data/india-model-tables/tables-07-09-generated.csv
    source: *paper
  india-state-coefficients:
    title: The curves for six states (Table 10)
    file: content/data/india-model-tables/table-10-state-coefficients.csv
    source: *paper
    repaired: In 9 curves, digits were settled or solved from Table 11, which the results are then held against. In others a lost sign or a scattered term was restored. The column repair of the file marks them.
    ignore: [repair]
  india-states-observed:
    title: Observed tables for six states, 2001-05 (Table 11)
    file: content/data/india-model-tables/table-11-observed.csv
    source: *paper
  india-states-printed:
    title: Tables generated for six states, as printed (Table 11)
    file: content/data/india-model-tables/table-11-generated.csv
    repaired: West Bengal's deaths at 20-24 were read as 545, and changed to the 945 that its survivors give.
    source: *paper

analyses:
  south-asian:
    kind: model-table
    title: The UN South Asian model beside two Indian states
    data: india-two-states
    system: un
    family: south-asian
    match: e0
    expect:
      - against: india-printed-south-asian
        name: tables-1-2
        where: {age: 0-65}
        within: {qx: 0.00004, ex: 0.01}
        because: &level "The life expectancy that picks the model is printed to 0.005 years, which can move e by as much and q by 0.000035. The rounding of the print is added."
        misprints:
          - {where: {area: Tamil Nadu rural 1993-97, age: 15}, column: ex, printed: 57.18, right: 57.36, reason: The rows above and below imply the second figure.}
      - against: india-printed-south-asian
        name: at-70
        where: {age: 70}
        within: {ex: 0.01}
        because: *level

  india-equal-e0:
    kind: compare
    title: Four Indian tables and the regional pattern nearest to each
    data: india-pairs
    search: coale-demeny

  india-change:
    kind: model-table
    title: India in four periods, relative to life expectancy at birth
    data: india-periods
    system: regression
    coefficients: india-coefficients
    range: 48.9-63.2
    expect:
      - against: india-periods
        name: table-4
        table: change
        where: {age: 1-70}
        columns: {observed_change: change}
        within: {observed_change: 0.005}
        because: &half Half a unit of the last printed digit.

  india-model:
    kind: model-table
    title: Tables from the curves for India
    data: india-observed
    system: regression
    coefficients: india-coefficients
    range: 48.9-63.2
    expect:
      - against: india-printed
        name: table-7
        table: published
        where: {area: India}
        within: {qx: 0.000005, lx: 0.5, dx: 0.5}
        because: *half
        circular: &settled Digits of 21 of the 30 curves were settled from Tables 7 to 9.
      - against: india-printed
        name: table-7-years
        table: published
        where: {area: India}
        within: {Lx: 0.5, Tx: 0.5, ex: 0.005}
        because: *half
        circular: *settled
        not_reproduced: "The printed e at 60 and 65, and T at 20, do not follow from the curves as we read them. The curves, or our reading of them, may be what is wrong."
      - against: india-printed
        name: tables-8-9
        table: published
        where: {area: [Assam, Uttar Pradesh]}
        within: &rounding {qx: 0.000005, lx: 0.5, ex: 0.005}
        because: *half
        circular: *settled
        not_reproduced: "Three of the curves behind these two tables seem to have been straight lines, and not the printed ones."

  india-states:
    kind: model-table
    title: Tables for six Indian states, each from its own curves
    data: india-states-observed
    system: regression
    coefficients: india-state-coefficients
    accept:
      curve-turns: These are the paper's own curves at its own life expectancies.
    expect:
      - against: india-states-printed
        name: table-11
        table: published
        where: {area: [Himachal Pradesh, Uttar Pradesh, West Bengal]}
        within: {qx: 0.000005, lx: 0.5, dx: 0.5, Lx: 0.5, Tx: 0.5, ex: 0.005}
        because: *half
        circular: "Digits of one curve for Himachal Pradesh and two for Uttar Pradesh were settled from this table. West Bengal's needed only signs and layout."
      - against: india-states-printed
        name: kerala
        table: published
        where: {area: Kerala}
        within: *rounding
        because: *half
        circular: "Four curves were settled or solved from this table."
        not_reproduced: "The curve for q at 55 misses the printed value, which agrees with the deaths and survivors beside it. The later survivors are out too."
      - against: india-states-printed
        name: gujarat
        table: published
        where: {area: Gujarat}
        within: *rounding
        because: *half
        circular: "Two curves were settled or solved from this table."
        not_reproduced: "The curves for q at 25 and 55 miss the printed values, which agree with the deaths and survivors beside them. The later survivors are out too."
      - against: india-states-printed
        name: assam-not-reproduced
        table: published
        where: {area: Assam}
        within: *rounding
        because: *half
        not_reproduced: "The table must come from curves other than the printed ones."

references:
  choudhury:
    authors: ["Choudhury, L.", "Sarma, R."]
    title: Generation of Model Life Tables for the Major States of India
