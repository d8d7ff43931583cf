datasets:
  mgus-moves:
    title: Progression and death in monoclonal gammopathy
    file: content/data/survival/mgus-transitions.csv
    source: &mgus Mayo Clinic patients, from the data set mgus2 of the R package survival (Therneau)
  mgus-exits:
    title: Exits from monoclonal gammopathy, by cause
    file: content/data/survival/mgus-transitions.csv
    source: *mgus
    columns: {cause: to, deaths: events}
    where: {from: mgus}
  lung-counts:
    title: Deaths and losses in advanced lung cancer
    file: content/data/survival/lung-follow-up.csv
    source: North Central Cancer Treatment Group, from the data set lung of the R package survival (Therneau)
  lung-in-r:
    title: The actuarial table of the lung cancer patients, computed in R
    file: content/data/survival/lung-actuarial.csv
    source: Computed with R 4.2.2

analyses:
  mgus:
    kind: multistate
    title: Monoclonal gammopathy, by state
    data: mgus-moves
    start: mgus
    absorbing: dead

  mgus-causes:
    kind: cause-table
    title: Monoclonal gammopathy, by way out
    data: mgus-exits
    method: constant-hazard
    remove: malignancy # death is no cause that could be removed

  lung:
    kind: follow-up
    title: Survival in advanced lung cancer
    data: lung-counts
    unit: days
    expect:
      - against: lung-in-r
        name: r
        columns: {survival: survival_at_end}
        within: {qx: 1e-9, survival: 1e-9, se: 1e-9}
        because: "The same arithmetic in other software, whose results were kept to ten decimals."

  gain-1971-2007:
    kind: decomposition
    title: Sri Lanka's gain in life expectancy, 1970-72 to 2006-08
    data: abridged-2007
    against: abridged

  gain-by-stage:
    kind: decomposition
    title: Sri Lanka's gain in life expectancy, by stage of life
    data: abridged-2007
    against: abridged
    ages: [0, 1, 5, 15, 45, 65]

  spread-1971:
    kind: disparity
    title: The spread of lifespans, Sri Lanka 1970-72
    data: abridged

  spread-2007:
    kind: disparity
    title: The spread of lifespans, Sri Lanka 2006-08
    data: abridged-2007

references:
  arriaga1984:
    authors: ["Arriaga, E. E."]
    year: 1984
    title: Measuring and explaining the change in life expectancies
    source: Demography 21
  chiang1968:
    authors: ["Chiang, C. L."]
    year: 1968
    title: Introduction to Stochastic Processes in Biostatistics
    source: Wiley
  greenwood1926:
    authors: ["Greenwood, M."]
    year: 1926
    title: The Natural Duration of Cancer
    source: Reports on Public Health and Medical Subjects 33
