# The sentences of init's chapters in German, written by a model. ../README.md explains the slots.

index:
  heading: Das Wichtigste in Kürze
  corrected: Diese Zahlen sind Schätzungen, korrigiert um die Sterbefälle, die nicht registriert wurden.
  not-corrected: Diese Zahlen beruhen auf den registrierten Sterbefällen und sind nicht um etwaige nicht erfasste korrigiert.
  see-completeness: "@sec-completeness nennt den Anteil der registrierten Sterbefälle und die Lebenserwartung vor und nach einer Korrektur."
  registered: Von den Sterbefällen Erwachsener wurden{in}{for} etwa {1} %[[if .Paired]] und{other.for} etwa {other.1} %[[end]] registriert (@sec-completeness).
  children-assumed: Es wird angenommen, dass die Sterbefälle von Kindern ebenso vollständig registriert sind wie die von Erwachsenen. Die Werte bei Geburt sind daher weniger sicher als die für Erwachsene.
  headline: "[[if .Named]]{Group}, [[else]]Lebenserwartung [[end]][[if .FromBirth]]{at}[[else]]im Alter [[.First]][[end]]"
  headline-65: "[[if .Named]]{Group}, [[else]]Lebenserwartung [[end]]im Alter 65"
  newborn: Ein [[if .HasYear]]{year} [[else]]neu[[end]]{born} {child} würde im Durchschnitt {1} Jahre alt[[if .Paired]] und {other.a-child} {other.1} Jahre[[end]], wenn die {rates} ein Leben lang gälten.
  adult: "{An-adult} {aged} hatte{in} im Durchschnitt noch {1} Jahre vor sich[[if .Paired]] und {other.an-adult} {other.1} Jahre[[end]], sofern die {rates} für den Rest des Lebens gelten."
  recent-change: "Der Vergleich mit {year.previous} zeigt: Die Lebenserwartung{of-one} {1}."
  long-change: "{over}: Die Lebenserwartung{of-one} {1}."
  main-ages: Diese Veränderung geht überwiegend auf {1}niedrigere{else}höhere{end} Sterberaten [[if .Paired]]zurück,{for} in der Altersgruppe „{2}“ und{other.for} in der Altersgruppe „{other.2}“[[else]]in der Altersgruppe „{2}“ zurück[[end]].
  at-65: Mit 65 Jahren konnte {an-adult} noch mit {1} weiteren Lebensjahren rechnen[[if .Paired]], {other.an-adult} mit {other.1}[[end]].
  gap: Die Lebenserwartung der Frauen war {1} die der Männer.
  survivors: Bei den {dated-rates} würden {1} % der {cohort}[[if .Paired]] und {other.1} % der {other.cohort}[[end]] das Alter von {2} Jahren erreichen.
  infants: Von 1000 {children} würden {1} im ersten Lebensjahr sterben[[if .Paired]], von 1000 {other.children} {other.1}[[end]].
  median: Die Hälfte der {cohort} würde älter als {1} Jahre.
  range-of-areas: In den einzelnen {area.dative} reichte die geschätzte Lebenserwartung{for} von {1} bis {2} Jahren[[if .Paired]] und{other.for} von {other.1} bis {other.2} Jahren[[end]].
  trend-caption: Lebenserwartung {at}, {year.first} bis {year}
  survivors-caption: Überlebende nach Alter{dated}
  extremes: Die Lebenserwartung{of} {at} betrug{in} im höchsten Fall {2} Jahre ({1}) und im niedrigsten {4} Jahre ({3}).
  extremes-again: Bei den {dative} betrug sie im höchsten Fall {2} Jahre ({1}) und im niedrigsten {4} Jahre ({3}).
  range-of-changes: Die Veränderung seit {year.then} reichte{for} von {1} Jahren ({2}) bis {3} Jahren ({4}).
  range-of-changes-again: Bei den {dative} reichte sie von {1} Jahren ({2}) bis {3} Jahren ({4}).
  meaning: Diese Zahlen geben an, wie lange die Menschen leben würden, wenn die {dated-rates} für den Rest ihres Lebens gälten.
  ranking-caption: Lebenserwartung {at} nach {area.dative}{dated}
  cohorts: Jede Tafel verfolgt einen Geburtsjahrgang durch sein ganzes Leben.
  born-in: Im Geburtsjahrgang {year} betrug die Lebenserwartung{of} {at} {1} Jahre.
  cohorts-caption: Lebenserwartung {at} nach Geburtsjahr
  year-of-birth: Geburtsjahr
  meaning-for-groups: Diese Zahlen geben an, wie lange die Menschen jeder Gruppe leben würden, wenn die {dated-rates} für den Rest ihres Lebens gälten.
  groups-caption: Lebenserwartung {at} in Jahren{dated}

life-expectancy:
  title: Lebenserwartung
  description: Mit wie vielen Lebensjahren die Menschen rechnen können[[if .Previous]] und wie sich das verändert hat[[end]].
  level: Die Lebenserwartung {at} lag{in}{purpose} bei {1} Jahren[[if .Paired]] und{other.purpose} bei {other.1} Jahren[[end]].
  level-65: Mit 65 Jahren konnten {adults} noch mit {1} weiteren Lebensjahren rechnen[[if .Paired]], {other.adults} mit {other.1}[[end]].
  limits: "Solche Werte schwanken zufällig: Das 95-%-Konfidenzintervall {at} reicht[[if .Paired]]{purpose}[[end]] von {1} Jahren[[if .Paired]] und{other.purpose} von {other.1} Jahren[[end]]."
  recent-caption: Lebenserwartung {at} bis {year}
  by-age-caption: Fernere Lebenserwartung nach Alter{dated}
  meaning: |-
    Die Lebenserwartung ist hier die Zahl der Jahre, die Menschen im Durchschnitt noch leben würden, wenn die Sterberaten so blieben, wie sie{in} waren.
    Sie fasst die Sterblichkeit eines Zeitraums zusammen und sagt nicht, wie lange die heute Lebenden leben werden.
  change-heading: Die Veränderung seit {year.previous}
  recent-change: Die Lebenserwartung{of-one} {at} {1}.
  long-change: "{over}: Die Lebenserwartung{of-one} {at} {1}."
  change-65: Die fernere Lebenserwartung mit 65 Jahren {1}.
  table-caption: Lebenserwartung in Jahren[[if .Limits]], mit 95-%-Konfidenzintervall[[end]]
  gap-65: Mit 65 Jahren war sie {1} die der Männer.
  gap-then: "{During} {year.then} war ihre Lebenserwartung {at} {1} die der Männer."
  gap-caption: Vorsprung der Frauen vor den Männern in der Lebenserwartung {at}
  pace-heading: Das Tempo der Veränderung
  pace: Von {1} bis {year} ist die Lebenserwartung{of} pro Jahr {2}um {3} Wochen gesunken{else}um {4} Wochen gestiegen{end}.
  pace-again: Die{of} ist pro Jahr {2}um {3} Wochen gesunken{else}um {4} Wochen gestiegen{end}.
  see-pace: "@fig-pace vergleicht dieses Tempo mit dem früherer [[if .InDecades]]Jahrzehnte[[else]]Zeiträume[[end]]."
  pace-caption: Jährlicher Zugewinn an Lebenserwartung in Wochen[[if .InDecades]], nach Jahrzehnten[[end]]
  pace-axis: Ende des [[if .InDecades]]Jahrzehnts[[else]]Zeitraums[[end]]

mortality-by-age:
  title: Sterblichkeit nach Alter
  description: Die Sterberaten in jedem Alter und wie viele Menschen es erreichen.
  old-age: Im Alter von 80[[if .OldGroup]] bis 84[[end]] Jahren lag die Sterberate{in} bei jährlich {1} Sterbefällen je 1000 {adults}[[if .Paired]] und {other.1} je 1000 {other.adults}[[end]].
  old-age-then: "{During} {year.then} hatte sie bei {1}[[if .Paired]] beziehungsweise {other.1}[[end]] gelegen."
  see-rates: "@fig-rates zeigt die Rate für jedes Alter auf logarithmischer Skala: Gleiche Abstände stehen für gleiche Verhältnisse."
  rates-caption: Sterberaten nach Alter[[if .Then]], {year.then} und {year}[[else]]{dated}[[end]]
  rates-axis: Sterbefälle je Person und Jahr
  smoothed-heading: Geglättete Raten
  smoothed: |-
    In manchen Altersjahren sterben so wenige Menschen, dass der Zufall die Rate stark schwanken lässt und ein Jahr ganz ohne Sterbefall vergehen kann.
    Die Raten wurden deshalb auch geglättet: Die Kurve in @fig-smoothed gibt das Risiko in einem einzelnen Alter besser wieder.
    Die geglättete Sterbetafel steht im Kapitel „Die Sterbetafeln“. Die Hauptergebnisse beruhen auf den beobachteten Raten.
  smoothed-caption: Sterberaten nach Alter, beobachtet und geglättet{dated}
  infants-heading: Säuglings- und Kindersterblichkeit
  infants: Bei den {dated-rates} würden {1} von 1000 {children}[[if .Paired]] und {other.1} von 1000 {other.children}[[end]] vor ihrem ersten Geburtstag sterben[[if .Then]]; {year.then} waren es {2}[[if .Paired]] beziehungsweise {other.2}[[end]][[end]].
  under-five: Vor ihrem fünften Geburtstag würden {1} von 1000 {children}[[if .Paired]] und {other.1} von 1000 {other.children}[[end]] sterben.
  infants-caption: Sterbewahrscheinlichkeit im ersten Lebensjahr
  infants-axis: Wahrscheinlichkeit
  survival-heading: Überleben
  survive: Bei den {dated-rates} würden {1} % der {cohort} mindestens {2} Jahre alt
  survive-again: Von den {cohort} würden {1} % mindestens {2} Jahre alt
  survive-next: ", {1} % mindestens {2}"
  survive-last: " und {1} % mindestens {2}"
  median: Die Hälfte der {cohort} würde älter als {1} Jahre (medianes Sterbealter){2}, und ihr häufigstes Sterbealter[[if .FromBirth]] als Erwachsene[[end]] läge bei etwa {3} Jahren{end}.
  median-again: Die Hälfte der {cohort} würde älter als {1} Jahre{2}, und ihr häufigstes Sterbealter[[if .FromBirth]] als Erwachsene[[end]] läge bei etwa {3} Jahren{end}.
  survivors-caption: Überlebende nach Alter, {year.first} und {year}
  deaths-caption: Gestorbene der Sterbetafel nach Alter{dated}
  survival-caption: Überleben und Sterbealter

what-changed:
  title: Die Veränderung im Einzelnen
  title-of-gap: In welchem Alter sich die Geschlechter unterscheiden
  ages: Altersgruppen
  ages-and-causes: Altersgruppen und Todesursachen
  description: Welche {1} hinter der Veränderung der Lebenserwartung[[if .Paired]] und dem Abstand zwischen den Geschlechtern[[end]] stehen.
  description-of-gap: Welche {1} hinter dem Abstand zwischen den Geschlechtern stehen.
  since-heading: Seit {1}
  change: Die Lebenserwartung{of} {at} {1}.
  change-again: Die Lebenserwartung{of} {1}.
  gain: "Niedrigere Sterberaten in der Altersgruppe „{1}“ brachten {2} Jahre und damit {3}mehr als den gesamten Gewinn: Andere Altersgruppen zehrten einen Teil wieder auf{else}den größten Teil des Gewinns{end}."
  loss: "Höhere Sterberaten in der Altersgruppe „{1}“ kosteten {2} Jahre und erklären damit {3}mehr als den gesamten Verlust: Andere Altersgruppen glichen einen Teil wieder aus{else}den größten Teil des Verlusts{end}."
  ages-caption: Beitrag jeder Altersgruppe zur Veränderung der Lebenserwartung zwischen {1} und {year}
  causes-heading: Die Todesursachen hinter der Veränderung
  best-cause: Von den benannten Todesursachen trug „{1}“ zwischen {year.then} und {year} am meisten zum Anstieg der Lebenserwartung{of} bei, und zwar {2} Jahre.
  best-cause-again: Bei den {dative} kam der größte Beitrag von der Ursache „{1}“ mit {2} Jahren.
  no-cause: Keine benannte Todesursache hat zwischen {year.then} und {year} die Lebenserwartung{of} erhöht.
  worst-cause: Am stärksten bremste die Ursache „{1}“ mit {2} Jahren.
  causes-caption: Beitrag jeder Todesursache zur Veränderung der Lebenserwartung
  gap-ages: Der größte Teil des Abstands entsteht in der Altersgruppe „{1}“.
  gap-caption: Beitrag jeder Altersgruppe zum Abstand zwischen der Lebenserwartung von Frauen und Männern{dated}
  gap-cause: Von den benannten Todesursachen begünstigt „{1}“ die Frauen am stärksten, und zwar um {2} Jahre.
  gap-causes-caption: Beitrag jeder Todesursache zum Abstand zwischen den Geschlechtern
  method: |-
    Die Beiträge sind nach der Methode von Arriaga berechnet und ergeben zusammen das Ganze.
    Sie haben keine eigenen Konfidenzintervalle; ein kleiner Balken kann daher Zufall sein.

areas:
  title: "{Area.many}"
  description: Wo die Lebenserwartung am höchsten und wo sie am niedrigsten ist.
  extremes: "Der höchste Schätzwert der Lebenserwartung{of} {at} lag{in} bei {1} Jahren ({2}), der niedrigste bei {3} Jahren ({4}): eine Spanne von {5} Jahren."
  extremes-again: "Bei den {dative} lag der höchste bei {1} Jahren ({2}), der niedrigste bei {3} Jahren ({4}): eine Spanne von {5} Jahren."
  order: |-
    Die Rangfolge ist nicht sicher.
    Je weniger Menschen in einem Gebiet leben, desto stärker schwankt sein Wert zufällig; kleine Gebiete häufen sich deshalb an beiden Enden der Liste.
  limits: Das 95-%-Konfidenzintervall des höchsten Werts reicht{for} von {1} Jahren.
  limits-again: Bei den {dative} reicht es von {1} Jahren.
  modelled: |-
    Einige {area.many} haben zu wenige Sterbefälle für eine eigene Sterbetafel.
    Deshalb wird für {area.each} {area.one} das Altersmuster aller zusammen übernommen und so weit an die eigenen Sterbefälle angepasst, wie diese verlässlich sind.
  map-caption: Lebenserwartung{of} {at} nach {area.dative}{dated}
  ranking-caption: Lebenserwartung {at} nach {area.dative}[[if .Limits]], mit 95-%-Konfidenzintervall[[end]]{dated}
  whole-heading: Abweichungen vom Gesamtwert
  against-whole: In allen {area.dative} zusammen betrug die Lebenserwartung{of} {1} Jahre; signifikant höher war sie in {2 in-n-areas}, signifikant niedriger in {3}.
  against-whole-again: Bei den {dative} betrug sie {1} Jahre; signifikant höher war sie in {2 in-n-areas}, signifikant niedriger in {3}.
  chance: Selbst bei überall gleicher Sterblichkeit ergäbe der Zufall in etwa einem von zwanzig Fällen eine solche Abweichung.
  funnel-heading: Beobachtete und erwartete Sterbefälle
  ratio: |-
    Das standardisierte Mortalitätsverhältnis vergleicht die Sterbefälle eines Gebiets mit denen, die es bei seiner Altersstruktur mit den Sterberaten aller {area.many} zusammen gehabt hätte: 100 bedeutet genauso viele.
    In @fig-funnel läge allein durch Zufall einer von 500 Punkten jenseits der äußeren Kurven.
  outside: Jenseits dieser Kurven gibt es{for} {1 n-areas} mit mehr Sterbefällen als erwartet und {2} mit weniger.
  outside-again: Bei den {dative} gibt es {1} darüber und {2} darunter.
  funnel-caption: Standardisiertes Mortalitätsverhältnis nach {area.dative} und Grenzen der Zufallsschwankung[[if .HasYear]], {1}[[end]]
  regions-heading: "{Region.many}"
  regions: In den {region.dative}, zu denen die {area.many} zusammengefasst sind, reichte die Lebenserwartung{of} von {1} Jahren ({2}) bis {3} Jahren ({4}).
  regions-again: Bei den {dative} reichte sie von {1} Jahren ({2}) bis {3} Jahren ({4}).
  regions-caption: Lebenserwartung {at} nach {region.dative}, mit 95-%-Konfidenzintervall{dated}
  change-heading: Die Veränderung seit {year.then}
  changes: Die Veränderung der Lebenserwartung reichte{for} von {1} Jahren ({2}) bis {3} Jahren ({4}).
  changes-again: Bei den {dative} reichte sie von {1} Jahren ({2}) bis {3} Jahren ({4}).
  changes-caption: Lebenserwartung {at}, {year.then} und {year}
  see-next: Das nächste Kapitel führt alle {area.many} auf und verweist für {area.each} {area.one} auf eine eigene Seite.

each-area:
  title: Ergebnisse nach {area.dative}
  description: Die Zahlen für {area.each} {area.one}, jeweils mit einer eigenen Seite und Sterbetafel.
  level: "{Area.in-this} {area.one} lag die Lebenserwartung{of} {at}{in} bei {1} Jahren[[if .Limits]] (95-%-Konfidenzintervall: {2})[[end]]."
  higher: Das sind {1} Jahre mehr als in allen {area.dative} zusammen, ein Abstand, den der Zufall allein nicht erklärt.
  lower: Das sind {1} Jahre weniger als in allen {area.dative} zusammen, ein Abstand, den der Zufall allein nicht erklärt.
  not-distinct: Das weicht nicht signifikant vom Wert aller {area.many} zusammen ab.
  change: "Der Vergleich mit {year.previous} zeigt: Die Lebenserwartung {1}."
  not-available: "{Area.in-this} {area.one} liegt{purpose} keine Lebenserwartung vor, weil es zu wenige Einwohner oder Sterbefälle gibt."
  trend-caption: "Lebenserwartung {at}: {place}"
  survivors-caption: "Überlebende nach Alter: {place}{dated}"
  table-caption: "Sterbetafel: {place}{dated}"
  modelled: Die Raten der einzelnen Alter stammen aus einem Modell und folgen überwiegend dem Muster aller {area.many} zusammen.
  namesake: "{Area.another} {area.one} trägt denselben Namen. Beide Sterbetafeln lassen sich im Kapitel „Die Sterbetafeln“ auswählen."

causes:
  title: Todesursachen
  description: Wie wahrscheinlich der Tod an jeder Ursache ist und wie viele Lebensjahre sie kostet.
  likeliest: "Nach den {dated-rates} war die wahrscheinlichste der benannten Todesursachen{for} „{1}“: {2} % der {cohort} würden daran sterben."
  likeliest-again: "Bei den {dative} war die wahrscheinlichste „{1}“: {2} % der {cohort} würden daran sterben."
  costliest: Die meisten Lebensjahre kostete die Ursache „{1}“; ohne diese wäre die Lebenserwartung {at} um {2} Jahre höher.
  chances-caption: Wahrscheinlichkeit, an der jeweiligen Ursache zu sterben{dated}
  gains-caption: Gewinn an Lebenserwartung bei Wegfall der jeweiligen Ursache{dated}
  caution: |-
    Die gewonnenen Jahre setzen voraus, dass eine Ursache wegfällt und die übrigen unverändert bleiben.
    Todesursachen haben gemeinsame Wurzeln; die tatsächlichen Gewinne wären daher andere, und die Gewinne mehrerer Ursachen lassen sich nicht addieren.
  table-caption: Todesursachen{dated}

outlook:
  title: Ausblick
  description: Wohin sich die Lebenserwartung entwickelt, wenn die jüngsten Trends anhalten, und wie sicher das ist.
  forecast: Hält der Trend der letzten Jahre an, wird die Lebenserwartung {at} im Jahr {1}{purpose} bei etwa {2} Jahren[[if .Paired]] und{other.purpose} bei etwa {other.2} Jahren[[end]] liegen; {year} waren es {3}[[if .Paired]] beziehungsweise {other.3}[[end]] Jahre.
  limits: |-
    Es kann durchaus anders kommen: Das 95-%-Prognoseintervall reicht[[if .Paired]]{purpose}[[end]] von {1} Jahren[[if .Paired]] und{other.purpose} von {other.1} Jahren[[end]].
    Es berücksichtigt gute und schlechte Jahre und einen Wechsel des Tempos, nicht aber einen Krieg oder eine Pandemie.
  forecast-caption: Lebenserwartung {at}, beobachtet und prognostiziert, mit Intervallen von 50 %, 80 % und 95 %
  basis: Die Prognose geht von {1} aus und schreibt das Tempo der Jahre seit {2} fort.
  pace: In dieser Zeit ist die Lebenserwartung{of} pro Jahr {1}um {2 weeks} gesunken{else}um {3 weeks} gestiegen{end}[[if .Paired]], und die{other.of} ist {other.1}um {other.2 weeks} gesunken{else}um {other.3 weeks} gestiegen{end}[[end]].
  lee-miller: Die etablierte Methode von Lee und Miller, die ihr Tempo aus allen Jahren in @fig-outlook ableitet, ergibt für {1} eine Lebenserwartung von {2} Jahren{for} ({3})[[if .Paired]] und {other.2} Jahren{other.for} ({other.3})[[end]].
  cohort-heading: Wie lange die heute [[.CohortAge]]-Jährigen leben könnten
  cohort-meaning: Eine Periodensterbetafel hält die Sterberaten fest, die Menschen erleben aber die Raten späterer Jahre.
  cohort-expectancy: "Folgt die Sterblichkeit der Prognose, kann {an-adult} von [[.CohortAge]] Jahren im Jahr {1} mit {2} weiteren Lebensjahren rechnen (95-%-Prognoseintervall: {3})."
  cohort-expectancy-again: "{An-adult} kann mit {2} weiteren Jahren rechnen ({3})."
  period-expectancy: Die für {1} prognostizierten Raten allein ergäben {2}[[if .Paired]] beziehungsweise {other.2}[[end]] Jahre.
  shocks-heading: Jahre mit außergewöhnlich hoher Sterblichkeit
  shocks: |-
    Die Sterblichkeit lag {1} weit über ihrem Trend, wie es in einer Epidemie oder einem Krieg geschieht.
    Die Prognose lässt {2}diese Jahre{else}das betreffende Jahr{end} aus.
  earlier-start: Sie geht deshalb von {1} aus und nimmt an, dass die Sterblichkeit vollständig zu ihrem früheren Trend zurückkehrt. Ob es so kommt, lässt sich aus den Daten noch nicht ablesen.
  with-all: Zählt jedes Jahr als gewöhnliches, lautet die Prognose für {1} auf {2} Jahre{for}[[if .Paired]] und {other.2} Jahre{other.for}[[end]] (@tbl-both-ways).
  lasting-loss: Damit gilt der Verlust als dauerhaft und als Teil des Trends; das ist die pessimistischere Lesart.
  both-ways-caption: Lebenserwartung {at}, prognostiziert ohne {1} und mit allen Jahren
  same-start: Beide Prognosen gehen vom letzten Jahr aus. Ein früherer Schock verbreitert daher vor allem das Intervall, sofern das Tempo nicht von ihm aus gemessen wird.
  both-ways-table: Lebenserwartung {at} im Jahr {1} nach beiden Prognosen, mit 95-%-Prognoseintervall
  worst-year: Auf dem Höhepunkt, {1}, gab es {2} % mehr Sterbefälle, als nach dem früheren Trend zu erwarten war (@tbl-excess).
  no-shock: Kein Jahr wird als außergewöhnlich aus der Prognose ausgeschlossen.
  deaths: "{1} gab es {2} Sterbefälle; erwartet wurden {3}."
  excess: "Die Übersterblichkeit von {1} Fällen (95-%-Intervall: {2}) geht über die üblichen Schwankungen von Jahr zu Jahr hinaus."
  deficit: Das sind weniger, als die üblichen Schwankungen von Jahr zu Jahr erklären.
  ordinary: Der Unterschied liegt im Rahmen der üblichen Schwankungen von Jahr zu Jahr.
  starts-in-excess: Die Prognose geht dennoch von diesem Jahr aus und kann daher zu niedrig liegen, falls die Übersterblichkeit vorübergeht.
  excess-caption: Beobachtete und erwartete Sterbefälle, mit dem 95-%-Intervall der Übersterblichkeit
  excess-note: Erwartet sind die Sterbefälle, die die Bevölkerung des Jahres bei den Raten gehabt hätte, die sich aus dem Trend von bis zu zwanzig Vorjahren ergeben.
  trials-heading: Wie sich die Methoden in der Vergangenheit bewährt hätten
  trials: Zur Probe erhielten die hier verwendete Methode und die von Lee und Miller nur die Daten bis zu einem früheren Jahr, und ihre Prognosen für {1} bis {2} wurden mit der tatsächlichen Entwicklung verglichen.
  errors: Die hier verwendete Methode verfehlte die Lebenserwartung{of} im Mittel um {1} Jahre, die von Lee und Miller um {2} und die Annahme unveränderter Sterblichkeit um {3} Jahre.
  ran-low: Die Prognosen{purpose} lagen eher zu niedrig.
  ran-high: Die Prognosen{purpose} lagen eher zu hoch.
  no-better: Da keine der beiden Methoden besser abschnitt als die Annahme unveränderter Sterblichkeit, verdient die Prognose{purpose} wenig Gewicht.
  coverage: Das Intervall enthielt den beobachteten Wert nur in {1} % dieser Tests; das oben{purpose} genannte ist daher möglicherweise zu eng.
  coverage-of-lee-miller: Das Intervall nach Lee und Miller enthielt den beobachteten Wert{for} nur in {1} % der Tests.
  trials-caption: Fehler rückgerechneter Prognosen der Lebenserwartung {at}, bis zu [[.Horizon]] Jahre im Voraus
  trials-note: Der Fehler ist die Prognose abzüglich des beobachteten Werts; ein negatives Mittel bedeutet also eine zu niedrige Prognose. Ein Jahr zählt so oft, wie es prognostiziert wurde, und Jahre mit außergewöhnlich hoher Sterblichkeit werden nicht gewertet.
  trials-caution: |-
    Die Tests überschneiden sich und sagen daher weniger aus, als ihre Zahl vermuten lässt; zudem wachsen die Fehler mit dem Prognosehorizont.
    Die hier verwendete Methode wurde selbst anhand solcher Tests in sieben Ländern ausgewählt, darunter Australien und Norwegen, sodass sie dort zu günstig abschneidet.
  method-heading: Die Methode der Prognose

life-tables:
  title: Die Sterbetafeln
  description: Die [[if .HasYear]]neuesten [[end]]Tafeln mit allen Spalten[[if .Choose]] und alle übrigen zur Auswahl[[end]].
  description-of-all: Alle Tafeln mit allen Spalten.
  meaning: |-
    Eine Sterbetafel verfolgt 100 000 Personen [[if .FromBirth]]von der Geburt an[[else]]ab dem Alter [[.First]][[end]] und setzt sie den beobachteten Sterberaten aus.
    Für jedes Alter nennt sie die Sterberate (m), die Sterbewahrscheinlichkeit bis zum nächsten Alter (q), die Überlebenden (l), die Gestorbenen (d), die in diesem Alter (L) und von ihm an (T) durchlebten Jahre sowie die fernere Lebenserwartung (e).
  caption: Sterbetafel{purpose}{dated}
  caption-of-whole: Sterbetafel{purpose}, alle {area.many} zusammen{dated}
  smoothed-heading: Geglättete Tafeln
  smoothed: Wo es nur wenige Sterbefälle gibt, schwanken die obigen Tafeln zufällig von einem Alter zum nächsten. Die folgenden beruhen auf geglätteten Raten und eignen sich für Zwecke, die das Risiko im Einzelalter erfordern.
  smoothed-caption: Geglättete Sterbetafel{purpose}{dated}
  others-heading: Weitere Tafeln
  any-caption: Sterbetafel
  modelled: Die Raten für {area.each} {area.one} stammen aus einem Modell und nicht aus den dortigen Sterbefällen der einzelnen Alter.

quality-and-methods:
  title: Qualität und Methoden
  description: Woher die Zahlen stammen, wie sie berechnet und wie sie geprüft wurden.
  sources-heading: Quellen
  method-heading: Methode
  rates-from-counts: Die Sterberate eines Alters ergibt sich, indem seine Sterbefälle durch die Jahre geteilt werden, die die Bevölkerung in diesem Alter durchlebt hat.
  cohort-tables: Jede Tafel verfolgt einen Geburtsjahrgang, und die Lebenserwartung ist die mittlere Zahl der Jahre, die seinen Angehörigen noch bleiben.
  period-tables: Die Sterbetafel wendet [[if .Limits]]diese Raten[[else]]die Sterblichkeit jedes Alters[[end]] auf einen fiktiven Geburtsjahrgang an, und die Lebenserwartung ist die mittlere Zahl der Jahre, die seinen Angehörigen noch bleiben.
  modelled: Einige {area.many} sind dafür zu klein; die Tafeln der einzelnen {area.many} werden deshalb mit einem Modell geschätzt.
  smoothed: Die geglätteten Tafeln, auf denen keines der Hauptergebnisse beruht, entstehen wie folgt.
  unrounded: Veränderungen werden aus ungerundeten Werten berechnet.
  significance: Eine Veränderung gilt als signifikant, wenn der Zufall allein eine so große in weniger als einem von zwanzig Fällen ergäbe.
  no-limits: Diese Tafeln haben keine Konfidenzintervalle; eine kleine Veränderung kann daher Zufall sein.
  overlap: Zeiträume, die ein Jahr gemeinsam haben, werden nie miteinander verglichen.
  completeness-heading: Wie vollständig die Sterbefälle registriert sind
  censuses: Aus zwei Volkszählungen lässt sich ableiten, wie viele Erwachsene dazwischen gestorben sind, und daran lassen sich die registrierten Sterbefälle messen.
  registered: Nach dieser Prüfung wurden{in}{for} {1} %[[if .Paired]] und{other.for} {other.1} %[[end]] der Sterbefälle Erwachsener registriert.
  agreement: Die drei Methoden stimmen{for} {1} überein und ergeben {2} % bis {3} %.
  agreement-again: Bei den {dative} stimmen sie {1} überein und ergeben {2} % bis {3} %.
  correction: |-
    Nach den registrierten Sterbefällen läge die Lebenserwartung bei Geburt{purpose} bei {1} Jahren[[if .Paired]] und{other.purpose} bei {other.1} Jahren[[end]].
    Nach der Korrektur sind es {2}[[if .Paired]] beziehungsweise {other.2}[[end]] Jahre.
  corrected: Dieser Bericht weist die korrigierten Zahlen aus.
  not-corrected: Dieser Bericht weist die Zahlen ohne Korrektur aus.
  children-corrected: Die Sterblichkeit unter 5 Jahren ist anhand der Angaben von Müttern über ihre Kinder korrigiert (@tbl-parts).
  children-assumed: Über Kinder sagt die Prüfung nichts aus. Es wird angenommen, dass ihre Sterbefälle ebenso vollständig registriert sind wie die von Erwachsenen. Trifft das nicht zu, kann die korrigierte Lebenserwartung bei Geburt um Jahre abweichen; die Werte ab dem Alter von 5 Jahren bleiben aber gültig.
  completeness-caption: Anteil der registrierten Sterbefälle Erwachsener sowie Lebenserwartung vor und nach der Korrektur
  parts-caption: Herkunft der einzelnen Teile der korrigierten Tafel
  assumptions: |-
    Die Methoden setzen voraus, dass das Alter richtig angegeben wird, dass Sterbefälle in jedem Erwachsenenalter gleich häufig fehlen und dass die Wanderungen gering oder bekannt sind.
    Trifft das zu, liegen die Punkte in @fig-balance auf einer Geraden und die in @fig-generations auf gleicher Höhe.
  balance-caption: Aus den Volkszählungen abgeleitete und registrierte Sterberaten
  generations-caption: Anteil der registrierten Sterbefälle, geschätzt für jedes Alter
  tests-heading: Prüfungen der Tafel
  s2: |-
    Die Kennzahl s² gibt an, wie weit zwei Sterbetafeln auseinanderliegen: Sie ist das Mittel der quadrierten Differenzen ihrer Sterbewahrscheinlichkeiten je 1000, Alter für Alter.
    Je kleiner sie ist, desto ähnlicher sind sich die Tafeln.
    Sie misst einen Abstand und ist kein Signifikanztest, und die höchsten Alter fallen am stärksten ins Gewicht.
  against-previous: |-
    Gegenüber der Tafel für {year.previous} beträgt s²[[if .Below80]] für die Alter unter 80[[end]]{for} {1}[[if .Paired]] und{other.for} {other.1}[[end]].
    Der größte Unterschied liegt[[if .Paired]]{for}[[end]] {at-ages} {2}[[if .Paired]] und{other.for} {at-ages} {other.2}[[end]].
  models: |-
    Die Modellsterbetafeln von Coale und Demeny und die der Vereinten Nationen beschreiben die Altersmuster der Sterblichkeit vieler früherer Bevölkerungen[[if .Single]]. Sie haben Fünfjahresaltersgruppen, bei denen s² größer ausfällt als bei Einzelaltern[[end]].
    Jede wird durch ihre Familie und ihr Niveau bezeichnet.
  closest-model: "{1}Die Sterblichkeit{of} ist niedriger als in jeder dieser Tafeln, sodass keine sie beschreibt; am nächsten kommt ihr{else}Der Sterblichkeit{of} am nächsten kommt{end} das Modell „{2}“ mit einem s² von {3}."
  closest-model-again: "{1}Die Sterblichkeit{of} liegt unter der aller Modelle; am nächsten kommt ihr{else}Der Sterblichkeit{of} am nächsten kommt{end} das Modell „{2}“ mit einem s² von {3}."
  repairs-heading: Bereinigungen der Daten
  revisions-heading: Revisionen

findings:
  title: Ergebnisse
  about: |-
    Dieses Kapitel ist die Datei `content/01-findings.md`, und seine Zahlen sind erfunden. Bearbeiten Sie es,
    legen Sie weitere Kapitel daneben oder löschen Sie es: Jede Analyse hat eine eigene Seite.
  findings: |-
    Ein neugeborenes Mädchen konnte mit {1} Lebensjahren rechnen
    (@tbl-women), ein Junge mit {2}. @fig-dying zeigt, wie sich
    das Sterberisiko mit dem Alter verändert.
  caption: Sterbetafel für Frauen
