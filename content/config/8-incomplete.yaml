datasets:
  thinned-deaths:
    title: Danish deaths of 1981-1989, thinned to 70%
    file: content/data/denmark/thinned-deaths-1981-1989.csv
    source: Own calculations based on data from Statistics Denmark, with person-years from the R package Epi
  danish-counts:
    title: The Danish population in 1980 and 1990
    file: content/data/denmark/population-1980-1990.csv
    source: Own calculations based on data from Statistics Denmark, with person-years from the R package Epi

analyses:
  denmark-true:
    kind: life-table
    title: Denmark in 1981-1989, from all deaths
    data: denmark-deaths
    pool: 1981-1989
    abridge: true
    open_age: 85

  denmark-corrected:
    kind: completeness
    title: Denmark in the 1980s, from the thinned deaths
    data: thinned-deaths
    deaths_over: 9
    censuses: danish-counts
    dates: [1980-07-01, 1990-07-01]
    childhood: denmark-true
