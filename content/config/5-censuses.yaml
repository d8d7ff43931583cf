datasets:
  census-1953:
    title: The census of Ceylon, 20 March 1953
    file: content/data/ceylon-1956-81/census-1953.csv
    source: &selvaratnam Selvaratnam, Population Projections for Ceylon, 1956-1981 (1959)
  ceylon-t1:
    title: Last digits of age in 1953, as printed (Table 1)
    file: content/data/ceylon-1956-81/table-01-digit-preference.csv
    source: *selvaratnam
    groups: digit
  ceylon-t2:
    title: Sex ratios in 1953, as printed (Table 2)
    file: content/data/ceylon-1956-81/table-02-sex-ratios.csv
    source: *selvaratnam
  ceylon-t3:
    title: Age ratios in 1953, as printed (Table 3)
    file: content/data/ceylon-1956-81/table-03-age-ratios.csv
    source: *selvaratnam
  ceylon-t4:
    title: Scores of four censuses of Ceylon, as printed (Table 4)
    file: content/data/ceylon-1956-81/table-04-scores-by-census.csv
    source: *selvaratnam
  ceylon-t5:
    title: Scores of eleven countries, as printed (Table 5)
    file: content/data/ceylon-1956-81/table-05-scores-by-country.csv
    source: *selvaratnam
  ceylon-groupings:
    title: Scores of five groupings of the 1953 census, as printed
    file: content/data/ceylon-1956-81/scores-by-grouping.csv
    source: *selvaratnam
    groups: first_age
  ceylon-under-five:
    title: Children under 5 in 1953, from registration
    file: content/data/ceylon-1956-81/under-five-1953.csv
    source: *selvaratnam
  ceylon-t6:
    title: The graduated census, as printed (Table 6)
    file: content/data/ceylon-1956-81/table-06-graduated.csv
    source: *selvaratnam
  ceylon-smoothed:
    title: Ages 15-29 after smoothing, as printed
    file: content/data/ceylon-1956-81/three-group-smoothing.csv
    source: *selvaratnam
  ceylon-children:
    title: Births and deaths of the children under 10 in 1953
    file: content/data/ceylon-1956-81/children-1953.csv
    source: *selvaratnam
  ceylon-t7:
    title: The adjusted census, as printed (Table 7)
    file: content/data/ceylon-1956-81/table-07-adjusted.csv
    source: *selvaratnam
  ceylon-deaths:
    title: Deaths from the census to the end of 1956 (Appendix Tables 1 and 2)
    file: content/data/ceylon-1956-81/appendix-1-2-deaths-1953-56.csv
    source: *selvaratnam
  ceylon-youngest:
    title: Deaths to the end of 1956 of those under 5 at the census
    file: content/data/ceylon-1956-81/youngest-cohort-1953-56.csv
    source: *selvaratnam
  ceylon-newborn:
    title: Children under 4 at the end of 1956
    file: content/data/ceylon-1956-81/children-1956.csv
    source: *selvaratnam
  ceylon-a3:
    title: The survivors at the end of 1956, as printed (Appendix Table 3)
    file: content/data/ceylon-1956-81/appendix-3-shifted-1956.csv
    source: *selvaratnam
  ceylon-t8:
    title: The base population, as printed (Table 8)
    file: content/data/ceylon-1956-81/table-08-base-1956.csv
    source: *selvaratnam
  ceylon-t9:
    title: Births and fertility in 1956, as printed (Table 9)
    file: content/data/ceylon-1956-81/table-09-fertility-1956.csv
    source: *selvaratnam
  ceylon-decline:
    title: Death rates of 1956, with floors and paces fitted to Appendix Table 4
    file: content/data/ceylon-1956-81/mortality-decline.csv
    source: Floors and paces fitted by the Graunt project to the rates in Selvaratnam (1959)
  ceylon-a4:
    title: Projected death rates, as printed (Appendix Table 4)
    file: content/data/ceylon-1956-81/appendix-4-death-rates.csv
    source: *selvaratnam
  ceylon-a4-used:
    title: Projected death rates, with the two misprints of Appendix Table 4 put right
    file: content/data/ceylon-1956-81/death-rates-as-used.csv
    source: *selvaratnam
  ceylon-a5:
    title: Survival ratios, as printed (Appendix Table 5)
    file: content/data/ceylon-1956-81/appendix-5-survival-ratios.csv
    source: *selvaratnam
  ceylon-a5-old:
    title: Survival ratios from age 65, as printed (Appendix Table 5)
    file: content/data/ceylon-1956-81/appendix-5-survival-ratios.csv
    source: *selvaratnam
    where: {age: 65+}
  ceylon-t10:
    title: Projected totals in thousands, as printed (Table 10)
    file: content/data/ceylon-1956-81/table-10-totals.csv
    source: *selvaratnam
  ceylon-t11-13:
    title: The three projections in thousands, as printed (Tables 11 to 13)
    file: content/data/ceylon-1956-81/tables-11-13-projections.csv
    source: *selvaratnam
  ceylon-t14:
    title: Expected census counts, as printed (Table 14)
    file: content/data/ceylon-1956-81/table-14-expected-counts.csv
    source: *selvaratnam
  ceylon-t15:
    title: Crude rates, as printed (Table 15)
    file: content/data/ceylon-1956-81/table-15-crude-rates.csv
    source: *selvaratnam
  ceylon-t16:
    title: Life expectancy at birth, as printed (Table 16)
    file: content/data/ceylon-1956-81/table-16-life-expectancy.csv
    source: *selvaratnam
  ceylon-t17:
    title: Three earlier projections of Ceylon (Table 17)
    file: content/data/ceylon-1956-81/table-17-other-projections.csv
    source: *selvaratnam
  ceylon-t18:
    title: Growth in four projections, as printed (Table 18)
    file: content/data/ceylon-1956-81/table-18-growth.csv
    source: *selvaratnam
  ceylon-censuses:
    title: The censuses of 1963, 1971 and 1981
    file: content/data/ceylon-1956-81/censuses-1963-81.csv
    source: Department of Census and Statistics, Census of Population and Housing 2024, Final Report (from a third party's transcription)
  children-1971:
    title: Children counted and expected in 1971, as printed (Table 4)
    file: content/data/sri-lanka-1970-72/table-04-census-completeness.csv
    source: &dcs Department of Census and Statistics, Life Tables 1970-1972 Sri Lanka (1978)
  child-deaths-1971:
    title: Deaths and people at ages 1-4 in 1971, with the births and earlier deaths that Table 5 implies
    file: content/data/sri-lanka-1970-72/table-05-inputs.csv
    source: *dcs
  printed-assumptions:
    title: Mortality at ages 1-4 under five assumptions, as printed (Table 5)
    file: content/data/sri-lanka-1970-72/table-05-alternative-child-mortality.csv
    source: *dcs
    groups: assumption

analyses:
  quality-1953:
    kind: census-quality
    title: The quality of the 1953 census
    data: census-1953
    open_age: 75
    cohorts: ceylon-under-five
    completeness: {births: 0.9, deaths: 0.9}
    accept:
      children: The census did miss many young children, and the adjustment replaces their count.
    expect:
      - against: ceylon-t2
        name: table-2
        table: sex-ratios
        within: {sex_ratio: 0.01, change: 0.01}
        because: &unit One unit of the last printed digit, as the source rounds on the way.
      - against: ceylon-t3
        name: table-3
        table: age-ratios
        where: {age: 5-65}
        within: {age_ratio: 0.01}
        because: *unit
      - against: ceylon-t4
        name: table-4
        table: summary
        where: {year: 1953}
        within: {sex_ratio: 0.05, male: 0.05, female: 0.05, joint: 0.05}
        because: &half Half a unit of the last printed digit.
      - against: ceylon-under-five
        name: under-five
        table: children
        columns: {expected: corrected}
        within: {expected: 3}
        because: "Five cohorts and their total, each rounded to a person."

  light-1953:
    kind: adjust-population
    title: The 1953 census under the light graduation
    data: census-1953
    steps:
      - graduate: light
    expect:
      - against: ceylon-t6
        name: table-6
        columns: {population: light}
        within: {population: 0.5}
        because: *half
        misprints:
          - {where: {sex: female, age: 10}, column: population, printed: 441236, right: 441459, reason: &miscopied "It was worked from 337,412 women aged 15-19, where the census has 339,412."}
          - {where: {sex: female, age: 15}, column: population, printed: 347773, right: 349439, reason: *miscopied}
          - {where: {sex: female, age: 20}, column: population, printed: 366350, right: 366572, reason: *miscopied}
          - {where: {sex: female, age: 25}, column: population, printed: 332785, right: 332730, reason: *miscopied}
          - {where: {sex: female, age: 50}, column: population, printed: 118841, right: 118842, reason: "The formula gives 118,841.53, which was rounded down."}

  under-five-1956:
    kind: table
    title: Children under 5 at the end of 1956
    data: ceylon-t8
    where: {age: 0}

  base-1956:
    kind: adjust-population
    title: From the 1953 census to the end of 1956
    data: census-1953
    date: 1953-03-20
    whole_numbers: true
    steps:
      - graduate: un
      - smooth: 15-29
      - children: {cohorts: ceylon-children}
      - carry_forward: &to-1956 {to: 1956-12-31, deaths: ceylon-deaths, youngest_deaths: ceylon-youngest, children: ceylon-newborn}
      - regroup: &usual-groups {cubic: each-group, under_five: under-five-1956}
      - mid_year: {}
      - rates: ceylon-t9
    expect:
      - against: ceylon-t6
        name: table-6
        table: graduate
        columns: {population: un}
        within: {population: 0.5}
        because: *half
      - against: ceylon-smoothed
        name: smoothing
        table: smooth
        within: {population: 1}
        because: *unit
      - against: ceylon-children
        name: children
        table: children
        columns: {population: alive}
        within: {population: 0}
        because: &whole None, as the same whole numbers go through the same arithmetic.
      - against: ceylon-t7
        name: table-7
        table: children
        within: {population: 1}
        because: *unit
        misprints:
          - {where: {sex: male, age: 40}, column: population, printed: 229669, right: 229666, reason: Table 6 has the second figure.}
      - against: ceylon-t9
        name: table-9
        table: rates
        columns: {population: women, fx: per_1000}
        scale: {fx: 1000}
        within: {population: 1, fx: 0.005}
        because: "One woman, as the report rounds on the way, and half a unit of the last digit of a rate."

  # The report went on from its Table 7, with that table's rounding and its slip.
  base-1956-as-printed:
    kind: adjust-population
    title: From the printed adjusted census to the end of 1956
    data: ceylon-t7
    date: 1953-03-20
    steps:
      - carry_forward: *to-1956
      - regroup: *usual-groups
    expect:
      - against: ceylon-deaths
        name: appendix-1-2
        table: carry-forward-workings
        within: {cohort_deaths: 0.5, population: 0.5}
        because: *half
      - against: ceylon-a3
        name: appendix-3
        table: carry-forward
        within: {population: 0.5}
        because: *half
      - against: ceylon-t8
        name: table-8
        table: regroup
        within: {population: 1}
        because: *unit
        circular: "Ages 0-4 are taken from this same table, as their inputs are not printed."
        not_reproduced: "Some groups are a few persons out, and the report does not show its working."
        misprints:
          - {where: {sex: female, age: 5}, column: population, printed: 668855, right: 666855, reason: The printed total and the later tables need the second figure.}

  ceylon:
    kind: projection
    title: Ceylon, 1956-1981
    data: base-1956.regroup
    start: 1956-12-31
    until: 1981
    mortality: ceylon-a5
    fertility: base-1956.rates
    sex_ratio_at_birth: &boys 1.03665988 # 509 boys to 491 girls
    variants:
      high: {}
      medium: {fertility: {decline: [0, 0.05]}}
      low: {fertility: {decline: [0, 0.10]}}
    census:
      dates: [1961-03-20, 1971-03-20, 1981-03-20]
      counts: ceylon-censuses
      coverage: base-1956.coverage
    compare: ceylon-t17
    expect:
      - against: ceylon-t10
        name: table-10
        table: totals
        scale: {population: 0.001, males: 0.001, females: 0.001}
        within: {population: 5, males: 3.6, females: 3.6}
        because: &cells "The printed totals add up cells that were rounded to thousands, 17 for each sex. Three standard deviations of those roundings are allowed."
      - against: ceylon-t11-13
        name: tables-11-13
        scale: {population: 0.001}
        within: {population: 0.5 + 0.005%}
        because: &digits "Half a unit of the last printed digit, and 0.005% for five steps of rates and ratios with five digits."
      - against: ceylon-t14
        name: table-14-in-1961
        table: expected-counts
        where: {variant: high, date: 1961-03-20}
        within: {expected: 0.5 + 0.005%}
        because: *digits
      - against: ceylon-t14
        name: table-14
        table: expected-counts
        where: {variant: high}
        within: {expected: 0.5 + 0.005%}
        because: *digits
        not_reproduced: "The gaps in 1971 and 1981 are small, but unexplained."
      - against: ceylon-t15
        name: table-15
        table: components
        within: {birth_rate: 0.1, death_rate: 0.1, natural_increase: 0.1}
        because: *unit
        not_reproduced: "The death rate of 1956-61, and the low variant's birth rate of 1966-71, do not follow from the projections as we compute them."
        misprints:
          - {where: {variant: high, year: 1956-1961}, column: birth_rate, printed: 37.4, right: 38.0, reason: &implied "The variants do not differ until 1961, and the other two have the second figure."}
          - {where: {variant: high, year: 1956-1961}, column: natural_increase, printed: 29.1, right: 29.7, reason: *implied}
      - against: ceylon-t15
        name: table-15-later
        table: components
        where: {variant: [high, medium], year: 1961+}
        within: {birth_rate: 0.1, death_rate: 0.1, natural_increase: 0.1}
        because: *unit
      - against: ceylon-t16
        name: table-16-males
        table: life-expectancy
        where: {variant: medium, sex: male}
        within: {e0: 0.01}
        because: *unit
      - against: ceylon-t16
        name: table-16-females
        table: life-expectancy
        where: {variant: medium, sex: female}
        within: {e0: 0.05}
        because: *half
      - against: ceylon-t18
        name: table-18
        table: growth
        where: {projection: [Sarkar, Registrar-General, United Nations], year: 1956+}
        within: {growth: 0.005}
        because: *half
        misprints:
          - {where: {projection: United Nations, year: 1970-1975}, column: growth, printed: 2.29, right: 2.28, reason: The totals in Table 17 give the second figure.}
      - against: ceylon-t18
        name: table-18-medium
        table: components
        where: {projection: Selvaratnam, variant: medium}
        within: {growth: 0.005}
        because: *half

  ceylon-rebuilt:
    kind: projection
    title: Ceylon, 1956-1981, with survival ratios rebuilt from the printed death rates
    data: base-1956.regroup
    start: 1956-12-31
    until: 1981
    mortality: {tables: ceylon-a4-used, method: selvaratnam}
    fertility: {rates: base-1956.rates, decline: [0, 0.05]}
    sex_ratio_at_birth: *boys
    expect:
      - against: ceylon-a5
        name: appendix-5
        table: survival
        where: {age: 0-55, year: [1956-1961, 1961-1966, 1971-1976, 1976-1981]}
        within: {ratio: 0.00003}
        because: &five-years "Five years of a death rate with five decimals, and the rounding of the print."
        circular: "The method was found by matching these ratios, and two of the death rates were put right from them."
      - against: ceylon-a5
        name: appendix-5-in-1966
        table: survival
        where: {age: 0-55, year: 1966-1971}
        within: {ratio: 0.00003}
        because: *five-years
        not_reproduced: "Five ratios do not follow from the printed death rates. The projections use them as printed."
      - against: ceylon-a5
        name: appendix-5-age-60
        table: survival
        where: {age: 60}
        within: {ratio: 0.00003}
        because: *five-years
        not_reproduced: "The report's way of extending its table to old age is not known."

  ceylon-campbell:
    kind: projection
    title: Ceylon, 1956-1981, from the death rates of 1956
    data: base-1956.regroup
    start: 1956-12-31
    until: 1981
    mortality: {campbell: ceylon-decline, method: selvaratnam, ratios: ceylon-a5-old}
    fertility: {rates: base-1956.rates, decline: [0, 0.05]}
    sex_ratio_at_birth: *boys
    variants:
      medium: {}
      faster: {mortality: {speed: 1.5}}
    expect:
      - against: ceylon-a4
        name: appendix-4
        table: death-rates
        where: {variant: medium}
        columns: {mx: per_1000}
        scale: {mx: 1000}
        within: {mx: 0.01}
        because: *unit
        circular: "The floors and paces were fitted to this same table."
        not_reproduced: "Three printed rates lie off the fitted curves."
        misprints:
          - {where: {sex: male, age: 5, year: 1956-1961}, column: mx, printed: 2.34, right: 2.36, reason: &not-used The printed survival ratios follow from the second figure.}
          - {where: {sex: female, age: 40, year: 1971-1976}, column: mx, printed: 2.34, right: 2.39, reason: *not-used}
      - against: ceylon-t10
        name: table-10
        table: totals
        where: {variant: medium}
        scale: {population: 0.001}
        within: {population: 5}
        because: *cells
        circular: "The floors and paces were fitted to the death rates behind this table."

  quality-1971:
    kind: census-quality
    title: Young children in the 1971 census
    data: children-1971
    cohorts: children-1971
    accept:
      children: The census did miss children under 3; the sensitivity of the death rate at ages 1-4 to this is shown.
    expect:
      - against: children-1971
        name: table-4
        table: children
        within: {completeness: 0.05}
        because: *half
        misprints:
          - {where: {sex: female, age: 1}, column: completeness, printed: 86.1, right: 86.0, reason: The two printed counts give the second figure.}

  child-mortality-1971:
    kind: rate-sensitivity
    title: Mortality at ages 1-4 in 1970-72, under five assumptions
    data: child-deaths-1971
    life_table: abridged
    method: reed-merrell
    whole_numbers: true
    assumptions:
      1: {}
      2: {population: registration}
      3: {deaths: 0.945}
      4: {population: registration, births: 0.987, deaths: 0.945}
      5: {population: registration, deaths: 0.945}
    expect:
      - against: printed-assumptions
        name: table-5
        where: {assumption: [1, 2, 4, 5]}
        within: {deaths: 0, population: 0, mx: 0.000005, dx: 0.5}
        because: *half
        circular: "The births and earlier deaths are not printed, and were worked backwards from this table."
      - against: printed-assumptions
        name: table-5-row-3
        where: {assumption: 3}
        within: {deaths: 0, population: 0, mx: 0.000005, dx: 0.5}
        because: *half
        not_reproduced: "The report does not say why the census of row 3 is larger than that of row 1."

references:
  selvaratnam1959:
    authors: ["Selvaratnam, S."]
    year: 1959
    title: Population Projections for Ceylon, 1956-1981
  campbell1958:
    authors: ["Campbell, A. A."]
    year: 1958
    title: A Method of Projecting Mortality Rates Based on Postwar International Experience
    source: United States Bureau of the Census
