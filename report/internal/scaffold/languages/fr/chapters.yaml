# The sentences of init's chapters in French, written by a model. ../README.md explains the slots.

index:
  heading: L’essentiel
  corrected: Ces chiffres sont des estimations, corrigées des décès qui n’ont pas été enregistrés.
  not-corrected: Ces chiffres reposent sur les décès enregistrés, sans correction de ceux qui ont pu échapper à l’enregistrement.
  see-completeness: La @sec-completeness donne la part des décès enregistrés, ainsi que l’espérance de vie avant et après correction.
  registered: La part des décès d’adultes enregistrés{in} est d’environ {1} %{for}[[if .Paired]] et {other.1} %{other.for}[[end]] (@sec-completeness).
  children-assumed: "On suppose que les décès d’enfants sont aussi bien enregistrés que ceux des adultes : les chiffres à la naissance sont donc moins sûrs que ceux des âges adultes."
  headline: "[[if .Named]]{Group}, [[else]]Espérance de vie [[end]]{at}"
  headline-65: "[[if .Named]]{Group}, [[else]]Espérance de vie [[end]]à 65 ans"
  newborn: "{A-child}[[if .HasYear]] {born}{in}[[else]] qui vient de naître[[end]] vivrait en moyenne {1} ans[[if .Paired]] et {other.a-child} {other.1} ans[[end]], si {rates} se maintenaient [[if .Paired]]toute leur vie[[else]]toute sa vie[[end]]."
  adult: "{An-adult} de {age}{in} vivrait encore en moyenne {1 years}[[if .Paired]] et {other.an-adult} {other.1 years}[[end]], si {rates} se maintenaient [[if .Paired]]le reste de leur vie[[else]]le reste de sa vie[[end]]."
  recent-change: Par rapport à {year.previous}, l’espérance de vie {1}{for-one}.
  long-change: "{over}, l’espérance de vie {1}{for-one}."
  main-ages: Cette évolution tient surtout à la {1}baisse{else}hausse{end} de la mortalité dans la tranche d’âges « {2} »[[if .Paired]]{for} et « {other.2} »{other.for}[[end]].
  at-65: À 65 ans, {an-adult} peut espérer vivre encore {1} ans[[if .Paired]] et {other.an-adult} {other.1} ans[[end]].
  gap: L’espérance de vie des femmes se situe {1} celle des hommes.
  survivors: Dans {dated-rates}, {1} % des {cohort} atteindraient {2} ans[[if .Paired]], contre {other.1} % des {other.cohort}[[end]].
  infants: Sur 1 000 {children}, {1} mourraient avant leur premier anniversaire[[if .Paired]], contre {other.1} sur 1 000 {other.children}[[end]].
  median: La moitié des {cohort} vivraient au-delà de {1} ans.
  range-of-areas: Selon les {area.many}, l’espérance de vie estimée va de {1} à {2} ans{for}[[if .Paired]] et de {other.1} à {other.2} ans{other.for}[[end]].
  trend-caption: Espérance de vie {at}, de {year.first} à {year}
  survivors-caption: Survivants à chaque âge{dated}
  extremes: L’espérance de vie{of} {at}{in} va d’un maximum de {2} ans ({1}) à un minimum de {4} ans ({3}).
  extremes-again: Celle{of} va d’un maximum de {2} ans ({1}) à un minimum de {4} ans ({3}).
  range-of-changes: Depuis {year.then}, l’évolution{for} va de {1 years} ({2}) à {3 years} ({4}).
  range-of-changes-again: Pour les {group}, elle va de {1 years} ({2}) à {3 years} ({4}).
  meaning: Ces chiffres indiquent combien de temps on vivrait si {dated-rates} se maintenaient jusqu’à la fin de la vie.
  ranking-caption: Espérance de vie {at} par {area.one}{dated}
  cohorts: Chaque table suit une génération, c’est-à-dire les personnes nées une même année, tout au long de sa vie.
  born-in: Pour la génération {year}, l’espérance de vie{of} {at} est de {1} ans.
  cohorts-caption: Espérance de vie {at}, par génération
  year-of-birth: Année de naissance
  meaning-for-groups: Ces chiffres indiquent combien de temps vivraient les personnes de chaque groupe si {dated-rates} se maintenaient le reste de leur vie.
  groups-caption: Espérance de vie {at}, en années{dated}

life-expectancy:
  title: Espérance de vie
  description: Combien de temps on peut espérer vivre[[if .Previous]], et comment cette durée a évolué[[end]].
  level: L’espérance de vie {at}{in} s’établit à {1 years}{for}[[if .Paired]] et à {other.1 years}{other.for}[[end]].
  level-65: À 65 ans, les {adults} peuvent espérer vivre encore {1} ans[[if .Paired]] et les {other.adults} {other.1} ans[[end]].
  limits: "Ces chiffres sont soumis à des fluctuations aléatoires : {at}, l’intervalle de confiance à 95 % va de {1} ans[[if .Paired]]{for} et de {other.1} ans{other.for}[[end]]."
  recent-caption: Espérance de vie {at}, jusqu’en {year}
  by-age-caption: Années restant à vivre à chaque âge{dated}
  meaning: |-
    L’espérance de vie désigne ici le nombre moyen d’années qu’il resterait à vivre si les taux de mortalité demeuraient ceux que l’on observe{in}.
    Elle résume la mortalité du moment et ne dit pas combien de temps vivront les personnes aujourd’hui en vie.
  change-heading: L’évolution depuis {year.previous}
  recent-change: L’espérance de vie {at} {1}{for-one}.
  long-change: "{over}, l’espérance de vie {at} {1}{for-one}."
  change-65: À 65 ans, elle {1}{for-one}.
  table-caption: Espérance de vie, en années[[if .Limits]], avec son intervalle de confiance à 95 %[[end]]
  gap-65: À 65 ans, elle se situe {1} celle des hommes.
  gap-then: En {year.then}, leur espérance de vie {at} se situait {1} celle des hommes.
  gap-caption: Avance des femmes sur les hommes en espérance de vie {at}
  pace-heading: Le rythme de l’évolution
  pace: De {1} à {year}, l’espérance de vie{of} a {2}reculé de {3 weeks}{else}progressé de {4 weeks}{end} par an.
  pace-again: Celle{of} a {2}reculé de {3 weeks}{else}progressé de {4 weeks}{end} par an.
  see-pace: La @fig-pace compare ce rythme à celui des [[if .InDecades]]décennies[[else]]périodes[[end]] précédentes.
  pace-caption: Semaines d’espérance de vie gagnées chaque année[[if .InDecades]], par décennie[[end]]
  pace-axis: Fin de la [[if .InDecades]]décennie[[else]]période[[end]]

mortality-by-age:
  title: Mortalité par âge
  description: Les taux de mortalité à chaque âge, et la part de ceux qui l’atteignent.
  old-age: "[[if .OldGroup]]De 80 à 84[[else]]À 80[[end]] ans, le taux de mortalité{in} est de {1} décès par an pour 1 000 {adults}[[if .Paired]] et de {other.1} pour 1 000 {other.adults}[[end]]."
  old-age-then: En {year.then}, il était [[if .Paired]]respectivement [[end]]de {1}[[if .Paired]] et de {other.1}[[end]].
  see-rates: "La @fig-rates donne le taux à chaque âge, sur une échelle logarithmique : des distances égales y représentent des rapports égaux."
  rates-caption: Taux de mortalité par âge[[if .Then]], {year.then} et {year}[[else]]{dated}[[end]]
  rates-axis: Décès par personne et par an
  smoothed-heading: Taux lissés
  smoothed: |-
    À certains âges, les décès sont si rares que le hasard fait beaucoup varier le taux, et une année peut s’écouler sans aucun décès.
    Les taux ont donc aussi été lissés : la courbe de la @fig-smoothed rend mieux compte du risque à un âge donné.
    La table lissée figure au chapitre « Les tables de mortalité ». Les chiffres clés proviennent des taux observés.
  smoothed-caption: Taux de mortalité par âge, observés et lissés{dated}
  infants-heading: Mortalité infantile et mortalité des enfants
  infants: Dans {dated-rates}, le quotient de mortalité avant le premier anniversaire est de {1} pour 1 000 {children}[[if .Paired]] et de {other.1} pour 1 000 {other.children}[[end]][[if .Then]], contre {2}[[if .Paired]] et {other.2}[[end]] en {year.then}[[end]].
  under-five: Avant le cinquième anniversaire, il est de {1} pour 1 000 {children}[[if .Paired]] et de {other.1} pour 1 000 {other.children}[[end]].
  infants-caption: Quotient de mortalité avant 1 an
  infants-axis: Quotient
  survival-heading: Survie
  survive: Dans {dated-rates}, {1} % des {cohort} atteindraient {2} ans
  survive-again: Parmi les {cohort}, {1} % atteindraient {2} ans
  survive-next: ", {1} % iraient jusqu’à {2} ans"
  survive-last: " et {1} % jusqu’à {2} ans"
  median: La moitié des {cohort} vivraient au-delà de {1} ans, l’âge médian au décès{2}, et l’âge au décès le plus fréquent[[if .FromBirth]] chez les adultes[[end]] serait d’environ {3} ans{end}.
  median-again: La moitié des {cohort} vivraient au-delà de {1} ans{2}, et l’âge au décès le plus fréquent[[if .FromBirth]] chez les adultes[[end]] serait d’environ {3} ans{end}.
  survivors-caption: Survivants à chaque âge, {year.first} et {year}
  deaths-caption: Décès de la table, par âge{dated}
  survival-caption: Survie et âge au décès

what-changed:
  title: L’évolution en détail
  title-of-gap: Les âges où les sexes diffèrent
  ages: Les âges
  ages-and-causes: Les âges et les causes de décès
  description: "{1} qui expliquent l’évolution de l’espérance de vie[[if .Paired]] et l’écart entre les sexes[[end]]."
  description-of-gap: "{1} qui expliquent l’écart entre les sexes."
  since-heading: Depuis {1}
  change: L’espérance de vie{of} {at} {1}.
  change-again: L’espérance de vie{of} {1}.
  gain: "La baisse de la mortalité dans la tranche d’âges « {1} » a fait gagner {2 years}, soit {3}plus que le gain total : d’autres âges en ont annulé une partie{else}la majeure partie du gain{end}."
  loss: "La hausse de la mortalité dans la tranche d’âges « {1} » a fait perdre {2 years}, soit {3}plus que la perte totale : d’autres âges en ont compensé une partie{else}la majeure partie de la perte{end}."
  ages-caption: Contribution de chaque âge à l’évolution de l’espérance de vie entre {1} et {year}
  causes-heading: Le rôle des causes de décès
  best-cause: Parmi les causes identifiées, celle qui a le plus contribué à allonger l’espérance de vie{of} entre {year.then} et {year} est « {1} », avec {2 years}.
  best-cause-again: Pour les {group}, la plus forte contribution est celle de la cause « {1} », avec {2 years}.
  no-cause: Aucune cause identifiée n’a contribué à allonger l’espérance de vie{of} entre {year.then} et {year}.
  worst-cause: La cause qui l’a le plus freinée est « {1} », avec {2 years}.
  causes-caption: Contribution de chaque cause de décès à l’évolution de l’espérance de vie
  gap-ages: La majeure partie de l’écart se forme dans la tranche d’âges « {1} ».
  gap-caption: Contribution de chaque âge à l’écart d’espérance de vie entre femmes et hommes{dated}
  gap-cause: Parmi les causes identifiées, celle qui avantage le plus les femmes est « {1} », avec {2 years}.
  gap-causes-caption: Contribution de chaque cause de décès à l’écart entre les sexes
  method: |-
    Les contributions sont calculées par la méthode d’Arriaga, et leur somme est égale au total.
    Elles n’ont pas d’intervalle de confiance : une petite barre peut donc tenir au hasard.

areas:
  title: "{Area.many}"
  description: Où l’espérance de vie est la plus haute, et où elle est la plus basse.
  extremes: L’estimation la plus haute de l’espérance de vie{of} {at}{in} est de {1} ans ({2}) et la plus basse de {3} ans ({4}), soit un écart de {5 years}.
  extremes-again: Pour les {group}, la plus haute est de {1} ans ({2}) et la plus basse de {3} ans ({4}), soit un écart de {5 years}.
  order: |-
    Ce classement est incertain.
    Moins un territoire est peuplé, plus son chiffre varie au hasard : les petits territoires sont donc nombreux aux deux extrémités de la liste.
  limits: L’intervalle de confiance à 95 % du chiffre le plus élevé va de {1} ans{for}.
  limits-again: Pour les {group}, il va de {1} ans.
  modelled: |-
    {Area.some} {area.many} comptent trop peu de décès pour avoir leur propre table de mortalité.
    Chaque {area.one} emprunte donc le profil par âge de l’ensemble, que ses propres décès infléchissent dans la mesure où ils sont probants.
  map-caption: Espérance de vie{of} {at}, par {area.one}{dated}
  ranking-caption: Espérance de vie {at} par {area.one}[[if .Limits]], avec son intervalle de confiance à 95 %[[end]]{dated}
  whole-heading: Les écarts à l’ensemble
  against-whole: Dans {whole}, l’espérance de vie{of} est de {1} ans ; elle est significativement plus haute dans {2 n-areas} et significativement plus basse dans {3 n-areas}.
  against-whole-again: Pour les {group}, l’espérance de vie de l’ensemble est de {1} ans ; elle est significativement plus haute dans {2 n-areas} et significativement plus basse dans {3 n-areas}.
  chance: Même si la mortalité était partout la même, le hasard produirait un tel écart environ une fois sur vingt.
  funnel-heading: Décès observés et décès attendus
  ratio: |-
    Le ratio standardisé de mortalité rapporte les décès d’un territoire à ceux qu’il aurait connus, compte tenu de l’âge de ses habitants, avec les taux de mortalité de {whole} : 100 signifie qu’il y en a eu autant.
    Dans la @fig-funnel, le hasard seul placerait un point sur 500 au-delà des courbes extérieures.
  outside: Au-delà de ces courbes, on compte{for} {1 n-areas} où les décès sont plus nombreux qu’attendu et {2} où ils le sont moins.
  outside-again: Pour les {group}, on en compte {1} au-dessus et {2} au-dessous.
  funnel-caption: Ratio standardisé de mortalité par {area.one} et limites des fluctuations aléatoires[[if .HasYear]], {1}[[end]]
  regions-heading: "{Region.many}"
  regions: Dans les {region.many} qui regroupent les {area.many}, l’espérance de vie{of} va de {1} ans ({2}) à {3} ans ({4}).
  regions-again: Celle{of} va de {1} ans ({2}) à {3} ans ({4}).
  regions-caption: Espérance de vie {at} par {region.one}, avec son intervalle de confiance à 95 %{dated}
  change-heading: L’évolution depuis {year.then}
  changes: L’évolution de l’espérance de vie{of} va de {1 years} ({2}) à {3 years} ({4}).
  changes-again: Pour les {group}, elle va de {1 years} ({2}) à {3 years} ({4}).
  changes-caption: Espérance de vie {at} en {year.then} et en {year}
  see-next: Le chapitre suivant donne la liste de {area.all} {area.many}, avec un lien vers la page de chaque {area.one}.

each-area:
  title: Résultats par {area.one}
  description: Les chiffres de chaque {area.one}, et une page avec sa table de mortalité.
  level: "Dans {area.this} {area.one}, l’espérance de vie{of} {at} est de {1} ans{in}[[if .Limits]] (intervalle de confiance à 95 % : {2})[[end]]."
  higher: C’est {1 years} de plus que dans {whole}, un écart que le hasard ne suffit pas à expliquer.
  lower: C’est {1 years} de moins que dans {whole}, un écart que le hasard ne suffit pas à expliquer.
  not-distinct: Elle ne diffère pas significativement de celle de {whole}.
  change: Depuis {year.previous}, l’espérance de vie {1}.
  not-available: L’espérance de vie{of} n’est pas disponible pour {area.this} {area.one}, où les habitants ou les décès sont trop peu nombreux.
  trend-caption: "Espérance de vie {at} : {place}"
  survivors-caption: "Survivants à chaque âge : {place}{dated}"
  table-caption: "Table de mortalité : {place}{dated}"
  modelled: Les taux à chaque âge sont issus d’un modèle et suivent pour l’essentiel le profil de {whole}.
  namesake: "{Area.another} {area.one} porte le même nom. Leurs deux tables peuvent être choisies au chapitre « Les tables de mortalité »."

causes:
  title: Causes de décès
  description: La probabilité de mourir de chaque cause, et les années de vie qu’elle fait perdre.
  likeliest: "Dans {dated-rates}, la plus probable des causes de décès identifiées{for} est « {1} » : {2} % des {cohort} finiraient par en mourir."
  likeliest-again: "Pour les {group}, la plus probable est « {1} » : {2} % des {cohort} finiraient par en mourir."
  costliest: Celle qui [[if .Named]]leur [[end]]fait perdre le plus d’années est « {1} » ; sans elle, l’espérance de vie {at} serait plus longue de {2 years}.
  chances-caption: Probabilité de mourir de chaque cause{dated}
  gains-caption: Années d’espérance de vie gagnées en l’absence de chaque cause{dated}
  caution: |-
    Ces gains supposent qu’une cause disparaisse sans que les autres changent.
    Or les causes ont des origines communes : les gains réels seraient différents, et ceux de plusieurs causes ne s’additionnent pas.
  table-caption: Causes de décès{dated}

outlook:
  title: Perspectives
  description: Vers où va l’espérance de vie si les tendances récentes se prolongent, et avec quelle incertitude.
  forecast: Si la tendance des dernières années se prolonge, l’espérance de vie {at} sera en {1} d’environ {2} ans{for}[[if .Paired]] et {other.2} ans{other.for}[[end]], contre {3}[[if .Paired]] et {other.3}[[end]] ans{in}.
  limits: |-
    Il peut fort bien en aller autrement : l’intervalle de prévision à 95 % va de {1} ans[[if .Paired]]{for} et de {other.1} ans{other.for}[[end]].
    Il tient compte des bonnes et des mauvaises années et d’un changement de rythme, mais non d’une guerre ou d’une pandémie.
  forecast-caption: Espérance de vie {at}, observée et prévue, avec ses intervalles à 50 %, 80 % et 95 %
  basis: La prévision part de {1} et prolonge le rythme observé depuis {2}.
  pace: Sur cette période, l’espérance de vie{of} a {1}reculé de {2 weeks}{else}progressé de {3 weeks}{end} par an[[if .Paired]], et celle{other.of} a {other.1}reculé de {other.2 weeks}{else}progressé de {other.3 weeks}{end}[[end]].
  lee-miller: La méthode de Lee et Miller, d’usage courant, tire son rythme de toutes les années de la @fig-outlook ; elle donne en {1} une espérance de vie de {2} ans{for} ({3})[[if .Paired]] et de {other.2} ans{other.for} ({other.3})[[end]].
  cohort-heading: Combien de temps pourraient vivre les personnes âgées aujourd’hui de [[.CohortAge]] ans
  cohort-meaning: Une table de mortalité du moment fige les taux, alors que chacun connaîtra ceux des années à venir.
  cohort-expectancy: Si la mortalité suit la prévision, {an-adult} {aged} de [[.CohortAge]] ans en {1} peut espérer vivre encore {2 years}, avec un intervalle à 95 % de {3}.
  cohort-expectancy-again: Pour {an-adult}, cette durée est de {2 years} ({3}).
  period-expectancy: Les seuls taux prévus pour {1} donneraient [[if .Paired]]{2} et {other.2 years}[[else]]{2 years}[[end]].
  shocks-heading: Les années de mortalité exceptionnelle
  shocks: |-
    En {1}, la mortalité a nettement dépassé sa tendance, comme lors d’une épidémie ou d’une guerre.
    La prévision écarte {2}ces années{else}cette année{end}.
  earlier-start: Elle part donc de {1} et suppose que la mortalité revient entièrement à sa tendance antérieure. Les données ne permettent pas encore de dire si ce sera le cas.
  with-all: Si toutes les années sont traitées comme des années ordinaires, la prévision pour {1} est de {2} ans{for}[[if .Paired]] et de {other.2} ans{other.for}[[end]] (@tbl-both-ways).
  lasting-loss: "Cela revient à tenir le recul pour durable et à l’intégrer à la tendance : c’est la lecture la plus pessimiste."
  both-ways-caption: Espérance de vie {at}, prévue sans {1} et avec toutes les années
  same-start: "Les deux prévisions partent de la dernière année : un choc antérieur élargit donc surtout l’intervalle, sauf si le rythme est mesuré à partir de ce choc."
  both-ways-table: Espérance de vie {at} en {1} selon les deux prévisions, avec les intervalles à 95 %
  worst-year: Au plus fort, en {1}, les décès ont dépassé de {2} % ce que laissait attendre la tendance antérieure (@tbl-excess).
  no-shock: Aucune année n’est écartée de la prévision comme exceptionnelle.
  deaths: En {1}, on a compté {2} décès, pour {3} attendus.
  excess: "Cet excès de {1} décès (intervalle à 95 % : {2}) dépasse les fluctuations ordinaires d’une année à l’autre."
  deficit: Ce déficit dépasse les fluctuations ordinaires d’une année à l’autre.
  ordinary: L’écart reste dans les limites des fluctuations ordinaires d’une année à l’autre.
  starts-in-excess: La prévision part néanmoins de cette année-là, et pourrait donc être trop basse si cet excès est passager.
  excess-caption: Décès observés et attendus, avec l’intervalle à 95 % de l’excès de décès
  excess-note: Les décès attendus sont ceux qu’aurait connus la population de l’année avec les taux que donne la tendance des années antérieures, vingt au plus.
  trials-heading: Ce que les méthodes auraient donné par le passé
  trials: À titre de test, la méthode retenue ici et celle de Lee et Miller n’ont reçu que les données arrêtées à une année passée, puis leurs prévisions pour les années {1} à {2} ont été comparées à ce qui s’est produit.
  errors: "[[if .Named]]Pour les {group}, l’erreur[[else]]L’erreur[[end]] moyenne sur l’espérance de vie est de {1 years} avec la méthode retenue, de {2 years} avec celle de Lee et Miller et de {3 years} si l’on suppose que rien ne change."
  ran-low: Les prévisions{for} ont eu tendance à être trop basses.
  ran-high: Les prévisions{for} ont eu tendance à être trop hautes.
  no-better: Aucune des deux méthodes n’ayant fait mieux que l’hypothèse d’une mortalité constante, la prévision{for} ne mérite guère de crédit.
  coverage: "L’intervalle n’a contenu la valeur observée que dans {1} % de ces essais : celui qui est donné plus haut{for} est peut-être trop étroit."
  coverage-of-lee-miller: L’intervalle de Lee et Miller{for} n’a contenu la valeur observée que dans {1} % des essais.
  trials-caption: Erreurs des prévisions rétrospectives de l’espérance de vie {at}, jusqu’à un horizon de [[.Horizon]] ans
  trials-note: "L’erreur est la prévision moins la valeur observée : une moyenne négative signale donc une prévision trop basse. Une année compte autant de fois qu’elle a été prévue, et les années de mortalité exceptionnelle ne sont pas évaluées."
  trials-caution: |-
    Les essais se recouvrent : ils en disent donc moins que leur nombre ne le suggère, et les erreurs croissent avec l’horizon.
    La méthode retenue a elle-même été choisie par de tels essais dans sept pays, dont l’Australie et la Norvège, ce qui y flatte ses résultats.
  method-heading: La méthode de prévision

life-tables:
  title: Les tables de mortalité
  description: Les [[if .HasYear]]dernières [[end]]tables dans leur intégralité[[if .Choose]], et toutes les autres au choix[[end]].
  description-of-all: Toutes les tables dans leur intégralité.
  meaning: |-
    Une table de mortalité suit 100 000 personnes [[if .FromBirth]]depuis leur naissance[[else]]à partir de {age}[[end]] et les soumet aux taux de mortalité observés.
    Elle donne pour chaque âge le taux de mortalité (m), le quotient de mortalité, ou probabilité de mourir avant l’âge suivant (q), les survivants (l), les décès (d), les années vécues à cet âge (L) et à partir de cet âge (T), et l’espérance de vie (e).
  caption: Table de mortalité{of}{dated}
  caption-of-whole: Table de mortalité{of}, ensemble des {area.many}{dated}
  smoothed-heading: Tables lissées
  smoothed: Là où les décès sont rares, les tables ci-dessus varient au hasard d’un âge à l’autre. Celles-ci sont construites à partir de taux lissés et conviennent aux usages qui demandent le risque par année d’âge.
  smoothed-caption: Table de mortalité lissée{of}{dated}
  others-heading: Autres tables
  any-caption: Table de mortalité
  modelled: Les taux de chaque {area.one} sont issus d’un modèle, et non de ses décès à chaque âge.

quality-and-methods:
  title: Qualité et méthodes
  description: D’où viennent les chiffres, comment ils ont été calculés et comment ils ont été contrôlés.
  sources-heading: Sources
  method-heading: Méthode
  rates-from-counts: Le taux de mortalité à chaque âge s’obtient en rapportant les décès aux années vécues à cet âge par la population.
  cohort-tables: Chaque table suit les personnes nées une même année, et l’espérance de vie est le nombre moyen d’années qu’il leur reste à vivre.
  period-tables: La table de mortalité applique [[if .Limits]]ces taux[[else]]la mortalité de chaque âge[[end]] à une génération fictive, et l’espérance de vie est le nombre moyen d’années qu’il reste à vivre à ses membres.
  modelled: "{Area.some} {area.many} comptent trop peu d’habitants pour cela : les tables par {area.one} sont donc estimées à l’aide d’un modèle."
  smoothed: Les tables lissées, sur lesquelles ne repose aucun chiffre clé, sont construites comme suit.
  unrounded: Les évolutions sont calculées sur des chiffres non arrondis.
  significance: Une évolution est dite significative lorsque le hasard seul en produirait une aussi forte moins d’une fois sur vingt.
  no-limits: "Ces tables n’ont pas d’intervalle de confiance : une faible évolution peut donc tenir au hasard."
  overlap: Deux périodes qui ont une année en commun ne sont jamais comparées.
  completeness-heading: La complétude de l’enregistrement des décès
  censuses: Deux recensements permettent de déduire combien d’adultes sont morts dans l’intervalle, et d’y confronter les décès enregistrés.
  registered: Selon ce test, la part des décès d’adultes enregistrés{in} est de {1} %{for}[[if .Paired]] et de {other.1} %{other.for}[[end]].
  agreement: "La concordance des trois méthodes est {1}{for} : elles donnent de {2} % à {3} %."
  agreement-again: "Pour les {group}, elle est {1} : les méthodes donnent de {2} % à {3} %."
  correction: |-
    D’après les seuls décès enregistrés, l’espérance de vie à la naissance serait de {1} ans{for}[[if .Paired]] et de {other.1} ans{other.for}[[end]].
    Après correction, elle est de {2}[[if .Paired]] et {other.2}[[end]] ans.
  corrected: Ce rapport présente les chiffres corrigés.
  not-corrected: Ce rapport présente les chiffres issus de l’enregistrement, sans correction.
  children-corrected: La mortalité avant 5 ans est corrigée d’après ce que les mères déclarent de leurs enfants (@tbl-parts).
  children-assumed: Le test ne dit rien des enfants. On suppose que leurs décès sont aussi bien enregistrés que ceux des adultes. Dans le cas contraire, l’espérance de vie corrigée à la naissance peut être erronée de plusieurs années, mais elle reste valable à 5 ans et au-delà.
  completeness-caption: Part des décès d’adultes enregistrés, et espérance de vie avant et après correction
  parts-caption: Origine de chaque partie de la table corrigée
  assumptions: |-
    Ces méthodes supposent que les âges sont bien déclarés, que le sous-enregistrement est le même à tous les âges adultes et que les migrations sont faibles ou connues.
    Si tel est le cas, les points de la @fig-balance sont alignés et ceux de la @fig-generations se placent à l’horizontale.
  balance-caption: Taux de mortalité déduits des recensements et taux enregistrés
  generations-caption: Part des décès enregistrés, estimée à chaque âge
  tests-heading: Contrôles de la table
  s2: |-
    L’indicateur s² mesure la distance entre deux tables de mortalité : c’est la moyenne des carrés des écarts, âge par âge, entre leurs quotients de mortalité pour 1 000.
    Plus il est faible, plus les tables sont proches.
    Il s’agit d’une distance et non d’un test de significativité, et ce sont les âges les plus élevés qui y pèsent le plus.
  against-previous: |-
    Par rapport à la table de {year.previous}, s²[[if .Below80]] avant 80 ans[[end]] vaut {1}{for}[[if .Paired]] et {other.1}{other.for}[[end]].
    Le plus grand écart se situe [[if .Single]]à l’âge[[else]]dans le groupe d’âges[[end]] {2}[[if .Paired]]{for} et {other.2}{other.for}[[end]].
  models: |-
    Les tables-types de Coale et Demeny et celles des Nations unies décrivent le profil par âge de la mortalité de nombreuses populations du passé[[if .Single]]. Elles sont établies par groupes d’âges quinquennaux, qui donnent un s² plus élevé que les années d’âge[[end]].
    Chacune est désignée par sa famille et son niveau.
  closest-model: "{1}La mortalité{of} est plus faible que dans toutes ces tables, si bien qu’aucune ne la décrit ; la moins éloignée{else}La table-type la plus proche{for}{end} est « {2} », avec un s² de {3}."
  closest-model-again: "{1}Pour les {group}, la mortalité est plus faible que dans toutes ces tables ; la moins éloignée{else}La table-type la plus proche{for}{end} est « {2} », avec un s² de {3}."
  repairs-heading: Corrections apportées aux données
  revisions-heading: Révisions

findings:
  title: Résultats
  about: |-
    Ce chapitre est le fichier `content/01-findings.md`, et ses chiffres sont fictifs. Modifiez-le,
    ajoutez d’autres chapitres à côté ou supprimez-le : chaque analyse a sa propre page.
  findings: |-
    Une fille qui vient de naître peut espérer vivre {1} ans
    (@tbl-women) et un garçon {2} ans. La @fig-dying montre comment
    le risque de décès évolue avec l’âge.
  caption: Table de mortalité des femmes
