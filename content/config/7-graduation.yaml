analyses:
  denmark-raw:
    kind: life-table
    title: Denmark in 2011, from the observed rates
    data: denmark-deaths
    where: {year: 2011}

  denmark-graduated:
    kind: graduation
    title: Denmark in 2011, graduated
    data: denmark-deaths
    where: {year: 2011}
    adaptive: true

  denmark-gompertz:
    kind: graduation
    title: Danish women in 2011, by Gompertz's law
    data: denmark-deaths
    where: {year: 2011, sex: female}
    method: gompertz
    accept: {poor-fit: The chapter shows this fit as one that fails.}

  denmark-annuity:
    kind: annuity
    title: Annuities on the graduated Danish table
    data: denmark-graduated
    interest: 0.03
