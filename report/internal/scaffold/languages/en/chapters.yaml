# The sentences of init's chapters. ../README.md explains the slots.

index:
  heading: Main points
  corrected: These figures are estimates, corrected for deaths that were not registered.
  not-corrected: These figures rest on the deaths as registered, and are not corrected for any that were missed.
  see-completeness: "@sec-completeness gives the share that was registered, and life expectancy before and after a correction."
  registered: About {1}% of adult deaths were registered{in}{for}[[if .Paired]] and {other.1}%{other.for}[[end]] (@sec-completeness).
  children-assumed: Children's deaths are assumed to be as complete as those of adults, which makes the figures at birth less sure than those for adults.
  headline: "[[if .Named]]{Group}, [[else]]Life expectancy [[end]]{at}"
  headline-65: "[[if .Named]]{Group}, [[else]]Life expectancy [[end]]at 65"
  newborn: A [[if .HasYear]]{child} born{in}[[else]]newborn {child}[[end]] could expect to live {1} years[[if .Paired]] and a {other.child} {other.1}[[end]], if {rates} held throughout [[if .Paired]]their lives[[else]]life[[end]].
  adult: A {adult} aged [[.First]]{in} could expect to live another {1} years[[if .Paired]] and a {other.adult} {other.1}[[end]], if {rates} held for the rest of [[if .Paired]]their lives[[else]]life[[end]].
  recent-change: Compared with {year.previous}, life expectancy {1}{for-one}.
  long-change: "{over}, life expectancy {1}{for-one}."
  main-ages: "{1}Lower{else}Higher{end} death rates at ages {2} account for most of that change[[if .Paired]]{for}, and at ages {other.2}{other.for}[[end]]."
  at-65: At 65, a {adult} could expect another {1} years[[if .Paired]] and a {other.adult} {other.1}[[end]].
  gap: Life expectancy for females was {1} that for males.
  survivors: At {dated-rates}, {1}% of {cohort} would reach {2}[[if .Paired]], and {other.1}% of {other.people}[[end]].
  infants: Of every 1,000 {children} born, {1} would die in their first year[[if .Paired]], as would {other.1} of every 1,000 {other.children}[[end]].
  median: Half would live beyond {1} years of age.
  range-of-areas: Among the {area.many}, estimates of life expectancy ran from {1} to {2} years{for}[[if .Paired]], and from {other.1} to {other.2}{other.for}[[end]].
  trend-caption: Life expectancy {at}, {year.first} to {year}
  survivors-caption: Survivors at each age{dated}
  extremes: Life expectancy {at}{for}{in} was highest in {1}, at {2} years, and lowest in {3}, at {4}.
  extremes-again: For {group} it was highest in {1}, at {2} years, and lowest in {3}, at {4}.
  range-of-changes: Since {year.then}, the change{for} ran from {1} years in {2} to {3} in {4}.
  range-of-changes-again: For {group} it ran from {1} years in {2} to {3} in {4}.
  meaning: These figures say how long people would live if {dated-rates} held for the rest of their lives.
  ranking-caption: Life expectancy {at} in each {area.one}{dated}
  cohorts: Each table follows the people born in one year through their lives.
  born-in: For [[if .Named]]{group}[[else]]those[[end]] born{in}, life expectancy {at} was {1} years.
  cohorts-caption: Life expectancy {at}, by year of birth
  year-of-birth: Year of birth
  meaning-for-groups: These figures say how long the people of each group would live if {dated-rates} held for the rest of their lives.
  groups-caption: Life expectancy {at} in years{dated}

life-expectancy:
  title: Life expectancy
  description: How long people could expect to live[[if .Previous]], and how that has changed[[end]].
  level: Life expectancy {at}{in} was {1} years{for}[[if .Paired]] and {other.1}{other.for}[[end]].
  level-65: At 65, {adults} could expect another {1} years[[if .Paired]] and {other.adults} {other.1}[[end]].
  limits: "Such figures vary by chance: the 95% limits {at} are {1}[[if .Paired]]{for}, and {other.1}{other.for}[[end]]."
  recent-caption: Life expectancy {at}, up to {year}
  by-age-caption: The years left at each age{dated}
  meaning: |-
    Life expectancy here is the number of years that people would go on to live, on average, if death rates stayed as they were{in}.
    It sums up mortality at one time, and does not say how long anyone now alive will live.
  change-heading: The change since {year.previous}
  recent-change: Life expectancy {at} {1}{for-one}.
  long-change: "{over}, life expectancy {at} {1}{for-one}."
  change-65: At 65 it {1}{for-one}.
  table-caption: Life expectancy in years[[if .Limits]], with its 95% limits[[end]]
  gap-65: At 65 it was {1} that for males.
  gap-then: In {year.then}, the figure {at} had been {1} that for males.
  gap-caption: The years by which life expectancy {at} for females exceeded that for males
  pace-heading: The pace of change
  pace: From {1} to {year}, life expectancy{for} {2}lost {3}{else}gained {4}{end} weeks a year.
  pace-again: For {group} it {2}lost {3}{else}gained {4}{end} weeks a year.
  see-pace: "@fig-pace sets that beside earlier [[if .InDecades]]decades[[else]]spans[[end]]."
  pace-caption: Weeks of life expectancy gained each year[[if .InDecades]], decade by decade[[end]]
  pace-axis: "[[if .InDecades]]Decade[[else]]Span[[end]] ending in"

mortality-by-age:
  title: Mortality by age
  description: Death rates at each age, and how many live to reach it.
  old-age: At [[if .OldGroup]]ages 80 to 84[[else]]age 80[[end]], the death rate{in} was {1} a year for every 1,000 {adults}[[if .Paired]], and {other.1} for every 1,000 {other.adults}[[end]].
  old-age-then: In {year.then} it had been {1}[[if .Paired]] and {other.1}[[end]].
  see-rates: "@fig-rates gives the rate at every age, on a logarithmic scale: equal distances stand for equal ratios."
  rates-caption: Death rates by age[[if .Then]], {year.then} and {year}[[else]]{dated}[[end]]
  rates-axis: Deaths a year for each person
  smoothed-heading: Smoothed rates
  smoothed: |-
    At some ages so few die that chance moves the rate a great deal, and a year may pass with no death at all.
    The rates were therefore also graduated: @fig-smoothed draws a smooth curve through them, which is the better guide to the risk at any one age.
    The smoothed life table is in the chapter "The life tables". The headline figures come from the rates as observed.
  smoothed-caption: Death rates by age, observed and smoothed{dated}
  infants-heading: Infants and children
  infants: At {dated-rates}, {1} of every 1,000 {children}[[if .Paired]] and {other.1} of every 1,000 {other.children}[[end]] would die before their first birthday[[if .Then]], against {2}[[if .Paired]] and {other.2}[[end]] in {year.then}[[end]].
  under-five: Before their fifth birthday, {1} {children}[[if .Paired]] and {other.1} {other.children}[[end]] in 1,000 would die.
  infants-caption: The chance of dying before age 1
  infants-axis: Probability
  survival-heading: Survival
  survive: If {dated-rates} held, {1}% of {cohort} would live to {2}
  survive-again: Of {cohort}, {1}% would live to {2}
  survive-next: ", {1}% would reach {2}"
  survive-last: " and {1}% would reach {2}"
  median: Half of the {people} would live beyond age {1}, the median age at death{2}, and their commonest age at death[[if .FromBirth]] as adults[[end]] would be about {3}{end}.
  median-again: Half of the {people} would live beyond age {1}{2}, and their commonest age at death[[if .FromBirth]] as adults[[end]] would be about {3}{end}.
  survivors-caption: Survivors at each age, {year.first} and {year}
  deaths-caption: The ages at which the life table's people die{dated}
  survival-caption: Survival, and the age at death

what-changed:
  title: The change in detail
  title-of-gap: The ages at which the sexes differ
  ages: The ages
  ages-and-causes: The ages and causes
  description: "{1} behind the change in life expectancy[[if .Paired]], and behind the gap between the sexes[[end]]."
  description-of-gap: "{1} behind the gap between the sexes."
  since-heading: Since {1}
  change: Life expectancy {at}{for} {1}.
  change-again: For {group} it {1}.
  gain: "Lower death rates at ages {1} added {2} years, which is {3}more than the whole gain: other ages took some back{else}most of the gain{end}."
  loss: "Higher death rates at ages {1} took away {2} years, which is {3}more than the whole loss: other ages gave some back{else}most of the loss{end}."
  ages-caption: What each age added to life expectancy, or took from it, between {1} and {year}
  causes-heading: The causes behind the change
  best-cause: Of the named causes, the one that added most to life expectancy{for} between {year.then} and {year} was {1}, with {2} years.
  best-cause-again: For {group}, the one that added most was {1}, with {2} years.
  no-cause: No named cause added to life expectancy{for} between {year.then} and {year}.
  worst-cause: The one that held it back most was {1}, with {2} years.
  causes-caption: What each cause added to life expectancy, or took from it
  gap-ages: Most of the gap arises at ages {1}.
  gap-caption: What each age adds to the gap between female and male life expectancy{dated}
  gap-cause: Of the named causes, the one that favours females most is {1}, by {2} years.
  gap-causes-caption: What each cause adds to the gap between the sexes
  method: |-
    The parts are found by Arriaga's method, and add up to the whole.
    They have no limits of their own, so a small bar may be chance.

areas:
  title: "{Area.many}"
  description: Where life expectancy is highest and lowest.
  extremes: "The highest estimate of life expectancy {at}{for}{in} was {1} years, in {2}, and the lowest {3}, in {4}: a spread of {5} years."
  extremes-again: "For {group} the highest was {1} years, in {2}, and the lowest {3}, in {4}: a spread of {5} years."
  order: |-
    The order is not certain.
    The fewer people live in a place, the more its figure moves by chance, so small ones crowd both ends of the list.
  limits: The 95% limits of the highest figure{for} are {1} years.
  limits-again: For {group} they are {1}.
  modelled: |-
    Some {area.many} have too few deaths for a life table of their own.
    So each borrows the age pattern of all together, which its own deaths bend as far as they can be trusted to.
  map-caption: Life expectancy {at}{for}, by {area.one}{dated}
  ranking-caption: Life expectancy {at} in each {area.one}[[if .Limits]], with its 95% limits[[end]]{dated}
  whole-heading: Which differ from the whole
  against-whole: In all {area.many} together, life expectancy{for} was {1} years; it was significantly higher in {2 n-areas}, and significantly lower in {3}.
  against-whole-again: For {group} it was {1} years; it was significantly higher in {2 n-areas}, and significantly lower in {3}.
  chance: Even if all were alike, chance would mark about one in twenty.
  funnel-heading: Deaths against those expected
  ratio: |-
    The standardised mortality ratio sets the deaths in a place against those that it would have had at the death rates of all {area.many} together, given the ages of its people: 100 means just as many.
    In @fig-funnel, chance alone would put one in 500 outside the outer curves.
  outside: Outside them{for} lie {1 n-areas} with more deaths than expected, and {2} with fewer.
  outside-again: For {group}, {1} lie above them and {2} below.
  funnel-caption: The mortality ratio of each {area.one}, and the limits of chance[[if .HasYear]], {1}[[end]]
  regions-heading: "{Region.many}"
  regions: Among the {region.many} that the {area.many} add up to, life expectancy{for} ran from {1} years in {2} to {3} in {4}.
  regions-again: For {group} it ran from {1} years in {2} to {3} in {4}.
  regions-caption: Life expectancy {at} in the {region.many}, with its 95% limits{dated}
  change-heading: The change since {year.then}
  changes: The change in life expectancy{for} ran from {1} years in {2} to {3} in {4}.
  changes-again: For {group} it ran from {1} years in {2} to {3} in {4}.
  changes-caption: Life expectancy {at} in {year.then} and in {year}
  see-next: The next chapter lists all the {area.many}, and leads to a page for each.

each-area:
  title: Each {area.one}
  description: The figures of every {area.one}, and a page with its life table.
  level: Life expectancy {at}{for} in {place} was {1} years{in}[[if .Limits]], with 95% limits of {2}[[end]].
  higher: That is {1} years more than in all {area.many} together, which is more than chance would explain.
  lower: That is {1} years less than in all {area.many} together, which is more than chance would explain.
  not-distinct: That does not differ significantly from the figure for all {area.many} together.
  change: Since {year.previous} it {1}.
  not-available: No life expectancy is available{for} in {place}, as there are too few people or deaths.
  trend-caption: Life expectancy {at} in {place}
  survivors-caption: Survivors at each age in {place}{dated}
  table-caption: Life table for {place}{dated}
  modelled: The rates at single ages come from a model, and follow mostly the pattern of all {area.many} together.
  namesake: Another {area.one} has the same name. The life tables of both can be chosen in the chapter "The life tables".

causes:
  title: Causes of death
  description: The chance of dying of each cause, and the years of life that it costs.
  likeliest: "At {dated-rates}, the likeliest of the named causes of death{for} was {1}: {2}% of {cohort} would die of it."
  likeliest-again: "For {group} the likeliest was {1}: {2}% of {cohort} would die of it."
  costliest: The one that cost [[if .Named]]them [[end]]the most years was {1}; without it, life expectancy {at} would be {2} years longer.
  chances-caption: The chance of dying of each cause{dated}
  gains-caption: The years of life expectancy gained without each cause{dated}
  caution: |-
    The years gained suppose that a cause vanished and the others stayed as they are.
    Causes share their roots, so real gains would differ, and those of several causes do not add up.
  table-caption: The causes of death{dated}

outlook:
  title: Outlook
  description: Where life expectancy is heading if recent trends go on, and how sure that is.
  forecast: If the trend of recent years goes on, life expectancy {at} in {1} will be about {2} years{for}[[if .Paired]] and {other.2}{other.for}[[end]], against {3}[[if .Paired]] and {other.3}[[end]]{in}.
  limits: |-
    It may well turn out otherwise: the 95% limits are {1} years[[if .Paired]]{for}, and {other.1}{other.for}[[end]].
    They allow for good and bad years and for a change of pace, but not for a war or a pandemic.
  forecast-caption: Life expectancy {at}, observed and forecast, with bands of 50%, 80% and 95%
  basis: The forecast starts from {1}, and takes its pace from the years since {2}.
  pace: In that time life expectancy{for} {1}lost {2}{else}gained {3}{end} weeks a year[[if .Paired]], and{other.for} it {other.1}lost {other.2}{else}gained {other.3}{end}[[end]].
  lee-miller: Lee and Miller's method, an established one that takes its pace from all the years in @fig-outlook, gives {2} years{for} in {1} ({3})[[if .Paired]] and {other.2}{other.for} ({other.3})[[end]].
  cohort-heading: How long people now aged [[.CohortAge]] may live
  cohort-meaning: A life table holds death rates still, but people live on into later years.
  cohort-expectancy: If mortality follows the forecast, a {adult} who is [[.CohortAge]] in {1} can expect {2} more years, with 95% limits of {3}.
  cohort-expectancy-again: A {adult} can expect {2} ({3}).
  period-expectancy: The rates forecast for {1} alone would give {2}[[if .Paired]] and {other.2}[[end]] years.
  shocks-heading: Years of unusually high mortality
  shocks: |-
    In {1} mortality stood well above its trend, as it does in an epidemic or a war.
    The forecast leaves {2}those years{else}it{end} out.
  earlier-start: It therefore starts from {1}, and assumes that mortality returns in full to its earlier trend. The data cannot yet show whether it will.
  with-all: With every year counted as an ordinary one, the forecast for {1} is {2} years{for}[[if .Paired]] and {other.2}{other.for}[[end]] (@tbl-both-ways).
  lasting-loss: That takes the loss as lasting, and as part of the trend, so it is the gloomier reading.
  both-ways-caption: Life expectancy {at}, forecast without {1} and with every year
  same-start: Both start from the latest year, so an earlier shock mainly widens the limits, unless the pace is measured from it.
  both-ways-table: Life expectancy {at} in {1}, forecast both ways, with 95% limits
  worst-year: At the worst, in {1}, there were {2}% more deaths than the earlier trend led one to expect (@tbl-excess).
  no-shock: No year is left out of the forecast as unusual.
  deaths: In {1} there were {2} deaths, where {3} were expected.
  excess: The excess of {1}, with 95% limits of {2}, is more than ordinary good and bad years explain.
  deficit: That is fewer than ordinary good and bad years explain.
  ordinary: The difference is within the range of ordinary good and bad years.
  starts-in-excess: The forecast starts from that year all the same, and so may run low if this excess passes.
  excess-caption: Deaths observed and expected, with the 95% limits of the excess
  excess-note: The deaths expected are those of that year's population at the rates that the trend of up to twenty earlier years would have given.
  trials-heading: How the methods did in the past
  trials: As a test, the method used here and Lee and Miller's were given only the data up to an earlier year, and their forecasts of {1} to {2} were set against what then happened.
  errors: "[[if .Named]]For {group}, the[[else]]The[[end]] method used here missed life expectancy by {1} years on average, and Lee and Miller's by {2}; assuming no change missed it by {3}."
  ran-low: The forecasts{for} tended to run low.
  ran-high: The forecasts{for} tended to run high.
  no-better: As neither method did better than assuming no change, the forecast{for} deserves little weight.
  coverage: The limits held in only {1}% of these trials, so those given above{for} may be too narrow.
  coverage-of-lee-miller: Lee and Miller's limits{for} held in only {1}% of the trials.
  trials-caption: Errors of earlier forecasts of life expectancy {at}, up to [[.Horizon]] years ahead
  trials-note: An error is the forecast less the outcome, so a negative mean is a forecast that ran low. A year counts once for each forecast of it, and years of unusually high mortality are not scored.
  trials-caution: |-
    The trials overlap, so they tell less than their number suggests, and errors grow with the years ahead.
    The method used here was itself chosen by such trials in seven countries, among them Australia and Norway, which flatters its record in those.
  method-heading: The method of the forecast

life-tables:
  title: The life tables
  description: The [[if .HasYear]]latest [[end]]tables in full[[if .Choose]], and every other by choosing[[end]].
  description-of-all: Every table in full.
  meaning: |-
    A life table follows 100,000 people from [[if .FromBirth]]birth[[else]]age [[.First]][[end]], and lets them die at the rates observed.
    For each age it gives the death rate (m), the probability of dying before the next age (q), the survivors (l), the deaths (d), the years lived at that age (L) and from it on (T), and the years left to expect (e).
  caption: Life table{for}{dated}
  caption-of-whole: Life table{for}, all {area.many} together{dated}
  smoothed-heading: Smoothed tables
  smoothed: Where few die at an age, the tables above move by chance from one age to the next. These are made from graduated rates, and suit a use that needs the risk at single ages.
  smoothed-caption: Smoothed life table{for}{dated}
  others-heading: Other tables
  any-caption: Life table
  modelled: The rates of each {area.one} come from a model, and not from its deaths at single ages.

quality-and-methods:
  title: Quality and methods
  description: Where the figures come from, how they were made, and how they were tested.
  sources-heading: Sources
  method-heading: Method
  rates-from-counts: The deaths at each age are divided by the years that people lived at that age, which gives its death rate.
  cohort-tables: Each table follows the people born in one year, and life expectancy is the mean number of years that its members have left.
  period-tables: The life table applies [[if .Limits]]these rates[[else]]the mortality of each age[[end]] to one imagined generation, and life expectancy is the mean number of years that its members have left.
  modelled: Some {area.many} are too small for that, so the tables of single {area.many} are estimated with a model.
  smoothed: The smoothed tables, which no headline figure rests on, are made as follows.
  unrounded: A change is taken from unrounded figures.
  significance: It is called significant when chance alone would give one so large less than one time in twenty.
  no-limits: These tables have no confidence limits, so a small change may be chance.
  overlap: Periods that share a year are never compared.
  completeness-heading: How many deaths are registered
  censuses: Two censuses imply how many adults died between them, and the registered deaths can be held against that.
  registered: By that test, {1}% of adult deaths were registered{in}{for}[[if .Paired]] and {other.1}%{other.for}[[end]].
  agreement: The three methods agree {1}{for}, giving from {2}% to {3}%.
  agreement-again: For {group} they agree {1}, giving from {2}% to {3}%.
  correction: |-
    From the deaths as registered, life expectancy at birth would be {1} years{for}[[if .Paired]] and {other.1}{other.for}[[end]].
    Corrected, it is {2}[[if .Paired]] and {other.2}[[end]].
  corrected: This report gives the corrected figures.
  not-corrected: This report gives the figures as registered.
  children-corrected: Mortality under age 5 is corrected from what mothers report of their children (@tbl-parts).
  children-assumed: The test says nothing of children. Their deaths are assumed to be as complete as those of adults. If they are not, the corrected life expectancy at birth may be out by years, though that at age 5 and over stands.
  completeness-caption: The share of adult deaths registered, and life expectancy before and after the correction
  parts-caption: Where each part of the corrected table comes from
  assumptions: |-
    The methods assume that ages are reported rightly, that deaths are missed equally at all adult ages, and that migration is small or known.
    Where that holds, the points of @fig-balance lie on a line and those of @fig-generations are level.
  balance-caption: The death rates that the censuses imply, against those registered
  generations-caption: The share of deaths registered, as each age gives it
  tests-heading: Tests of the table
  s2: |-
    The measure s² says how far one life table lies from another: it is the mean of the squared differences between their probabilities of dying per 1,000, age by age.
    The smaller it is, the closer they are.
    It is a distance and not a test of significance, and the oldest ages weigh most in it.
  against-previous: |-
    Against the table for {year.previous}, s²[[if .Below80]] below age 80[[end]] is {1}{for}[[if .Paired]] and {other.1}{other.for}[[end]].
    The largest difference is at [[if .Single]]age[[else]]ages[[end]] {2}[[if .Paired]]{for} and {other.2}{other.for}[[end]].
  models: |-
    The model life tables of Coale and Demeny and of the United Nations describe the age patterns of mortality in many past populations[[if .Single]]. They have five-year groups of age, which make s² larger than single years do[[end]].
    Each is named by its family and its level.
  closest-model: "{1}Mortality{for} is lower than in every one of them, so that none describes it; the nearest{else}The closest model{for}{end} is {2}, with an s² of {3}."
  closest-model-again: "{1}For {group}, mortality is below them all; the nearest{else}The closest model{for}{end} is {2}, with an s² of {3}."
  repairs-heading: What was repaired
  revisions-heading: Revisions

findings:
  title: Findings
  about: |-
    This chapter is `content/01-findings.md`, and its figures are invented. Edit it,
    add more chapters beside it, or remove it: every analysis has a page of its own.
  findings: |-
    A newborn girl could expect to live {1} years
    (@tbl-women), and a boy {2}. @fig-dying shows how
    the risk of dying changes with age.
  caption: Life table, females
