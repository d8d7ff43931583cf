# The sentences of init's chapters in Spanish, written by a model. ../README.md explains the slots.

index:
  heading: Principales resultados
  corrected: Estas cifras son estimaciones, corregidas por las defunciones que no se registraron.
  not-corrected: Estas cifras se basan en las defunciones registradas, sin corregir por las que hayan podido omitirse.
  see-completeness: La proporción de defunciones registradas y la esperanza de vida antes y después de la corrección se presentan más adelante (@sec-completeness).
  registered: La proporción de defunciones de adultos que se registraron{in} ronda el {1} %{for}[[if .Paired]] y el {other.1} %{other.for}[[end]] (@sec-completeness).
  children-assumed: Se supone que el registro de las defunciones de niños es tan completo como el de los adultos, por lo que las cifras al nacer son menos seguras que las de las edades adultas.
  headline: "[[if .Named]]{Group}, [[else]]Esperanza de vida [[end]]{at}"
  headline-65: "[[if .Named]]{Group}, [[else]]Esperanza de vida [[end]]a los 65 años"
  newborn: "{A-child} [[if .HasYear]]{born}{in}[[else]]recién {born}[[end]] podría esperar vivir {1} años[[if .Paired]] y {other.a-child}, {other.1}[[end]], si {rates} se mantuvieran durante toda su vida."
  adult: "{An-adult} de {age}{in} podría esperar vivir {1} años más[[if .Paired]] y {other.an-adult}, {other.1}[[end]], si {rates} se mantuvieran el resto de su vida."
  recent-change: Con respecto a {year.previous}, la esperanza de vida {1}{for-one}.
  long-change: "{over}, la esperanza de vida {1}{for-one}."
  main-ages: Ese cambio se debe sobre todo al {1}descenso{else}aumento{end} de la mortalidad en el tramo de edad «{2}»[[if .Paired]]{for} y en el tramo «{other.2}»{other.for}[[end]].
  at-65: A los 65 años, {an-adult} podía esperar vivir {1} años más[[if .Paired]] y {other.an-adult}, {other.1}[[end]].
  gap: La esperanza de vida de las mujeres se situó {1} la de los hombres.
  survivors: Con {dated-rates}, el {1} % de {cohort} llegaría a los {2} años[[if .Paired]], frente al {other.1} % de {other.cohort}[[end]].
  infants: De cada 1000 {children}, {1} morirían antes de cumplir un año[[if .Paired]], y de cada 1000 {other.children}, {other.1}[[end]].
  median: La mitad de {cohort} superaría los {1} años de edad.
  range-of-areas: Entre {area.the} {area.many}, la esperanza de vida estimada osciló entre {1} y {2} años{for}[[if .Paired]], y entre {other.1} y {other.2}{other.for}[[end]].
  trend-caption: Esperanza de vida {at}, de {year.first} a {year}
  survivors-caption: Supervivientes a cada edad{dated}
  extremes: La esperanza de vida {at}{of}{in} alcanzó su máximo en {1}, con {2} años, y su mínimo en {3}, con {4}.
  extremes-again: La{of} alcanzó su máximo en {1}, con {2} años, y su mínimo en {3}, con {4}.
  range-of-changes: Con respecto a {year.then}, el cambio{for} osciló entre {1} años en {2} y {3} en {4}.
  range-of-changes-again: Para {the-adults} osciló entre {1} años en {2} y {3} en {4}.
  meaning: Estas cifras indican cuánto vivirían las personas si {dated-rates} se mantuvieran el resto de su vida.
  ranking-caption: Esperanza de vida {at} por {area.one}{dated}
  cohorts: Cada tabla sigue a lo largo de su vida a las personas nacidas en un mismo año.
  born-in: En la generación de {year}, la esperanza de vida {at}{of} fue de {1} años.
  cohorts-caption: Esperanza de vida {at}, por año de nacimiento
  year-of-birth: Año de nacimiento
  meaning-for-groups: Estas cifras indican cuánto vivirían las personas de cada grupo si {dated-rates} se mantuvieran el resto de su vida.
  groups-caption: Esperanza de vida {at}, en años{dated}

life-expectancy:
  title: Esperanza de vida
  description: Cuánto se puede esperar vivir[[if .Previous]] y cómo ha cambiado esa cifra[[end]].
  level: La esperanza de vida {at}{in} fue de {1} años{for}[[if .Paired]] y de {other.1}{other.for}[[end]].
  level-65: A los 65 años, {the-adults} podían esperar vivir {1} años más[[if .Paired]] y {other.the-adults}, {other.1}[[end]].
  limits: "Estas cifras están sujetas a variaciones aleatorias: {at}, los límites de confianza del 95 % van de {1} años[[if .Paired]]{for} y de {other.1}{other.for}[[end]]."
  recent-caption: Esperanza de vida {at}, hasta {year}
  by-age-caption: Años que quedan por vivir a cada edad{dated}
  meaning: |-
    La esperanza de vida es aquí el número medio de años que quedarían por vivir si las tasas de mortalidad siguieran siendo las observadas{in}.
    Resume la mortalidad de un momento y no indica cuánto vivirá ninguna de las personas que viven hoy.
  change-heading: El cambio desde {year.previous}
  recent-change: La esperanza de vida {at} {1}{for-one}.
  long-change: "{over}, la esperanza de vida {at} {1}{for-one}."
  change-65: A los 65 años, {1}{for-one}.
  table-caption: Esperanza de vida, en años[[if .Limits]], con sus límites de confianza del 95 %[[end]]
  gap-65: A los 65 años se situó {1} la de los hombres.
  gap-then: En {year.then}, su esperanza de vida {at} se situaba {1} la de los hombres.
  gap-caption: Ventaja de las mujeres sobre los hombres en esperanza de vida {at}
  pace-heading: El ritmo del cambio
  pace: Entre {1} y {year}, la esperanza de vida{of} {2}perdió {3}{else}ganó {4}{end} semanas por año.
  pace-again: La{of} {2}perdió {3}{else}ganó {4}{end} semanas por año.
  see-pace: El @fig-pace compara ese ritmo con el de [[if .InDecades]]decenios[[else]]períodos[[end]] anteriores.
  pace-caption: Semanas de esperanza de vida ganadas cada año[[if .InDecades]], por decenio[[end]]
  pace-axis: Final del [[if .InDecades]]decenio[[else]]período[[end]]

mortality-by-age:
  title: Mortalidad por edad
  description: Las tasas de mortalidad a cada edad y cuántas personas llegan a cumplirla.
  old-age: "[[if .OldGroup]]De los 80 a los 84[[else]]A los 80[[end]] años, la tasa de mortalidad{in} fue de {1} defunciones anuales por cada 1000 {adults}[[if .Paired]] y de {other.1} por cada 1000 {other.adults}[[end]]."
  old-age-then: En {year.then} había sido de {1}[[if .Paired]] y {other.1}, respectivamente[[end]].
  see-rates: "El @fig-rates muestra la tasa a cada edad en escala logarítmica: distancias iguales representan razones iguales."
  rates-caption: Tasas de mortalidad por edad[[if .Then]], {year.then} y {year}[[else]]{dated}[[end]]
  rates-axis: Defunciones por persona y año
  smoothed-heading: Tasas suavizadas
  smoothed: |-
    A algunas edades mueren tan pocas personas que el azar hace variar mucho la tasa, y puede pasar un año sin ninguna defunción.
    Por eso las tasas también se han suavizado: la curva del @fig-smoothed refleja mejor el riesgo a una edad determinada.
    La tabla suavizada figura en el capítulo «Las tablas de mortalidad». Las cifras principales proceden de las tasas observadas.
  smoothed-caption: Tasas de mortalidad por edad, observadas y suavizadas{dated}
  infants-heading: Mortalidad infantil y en la niñez
  infants: Con {dated-rates}, morirían antes de cumplir un año {1} de cada 1000 {children}[[if .Paired]] y {other.1} de cada 1000 {other.children}[[end]][[if .Then]], frente a {2}[[if .Paired]] y {other.2}[[end]] en {year.then}[[end]].
  under-five: Antes de cumplir cinco años morirían {1} de cada 1000 {children}[[if .Paired]] y {other.1} de cada 1000 {other.children}[[end]].
  infants-caption: Probabilidad de muerte antes de cumplir un año
  infants-axis: Probabilidad
  survival-heading: Supervivencia
  survive: Si se mantuvieran {dated-rates}, el {1} % de {cohort} llegaría a los {2} años
  survive-again: Entre {cohort}, el {1} % llegaría a los {2} años
  survive-next: ", el {1} % a los {2}"
  survive-last: " y el {1} % a los {2}"
  median: La mitad de {cohort} superaría los {1} años, que es la edad mediana al morir{2}, y su edad de muerte más frecuente[[if .FromBirth]] en la vida adulta[[end]] rondaría los {3} años{end}.
  median-again: La mitad de {cohort} superaría los {1} años{2}, y su edad de muerte más frecuente[[if .FromBirth]] en la vida adulta[[end]] rondaría los {3} años{end}.
  survivors-caption: Supervivientes a cada edad, {year.first} y {year}
  deaths-caption: Defunciones de la tabla, por edad{dated}
  survival-caption: Supervivencia y edad al morir

what-changed:
  title: El cambio en detalle
  title-of-gap: Las edades en que difieren los sexos
  ages: Las edades
  ages-and-causes: Las edades y las causas de muerte
  description: "{1} que explican el cambio de la esperanza de vida[[if .Paired]] y la brecha entre los sexos[[end]]."
  description-of-gap: "{1} que explican la brecha entre los sexos."
  since-heading: Desde {1}
  change: La esperanza de vida {at}{of} {1}.
  change-again: La esperanza de vida{of} {1}.
  gain: "El descenso de la mortalidad en el tramo de edad «{1}» aportó {2} años, es decir, {3}más que toda la ganancia: otras edades restaron una parte{else}la mayor parte de la ganancia{end}."
  loss: "El aumento de la mortalidad en el tramo de edad «{1}» restó {2} años, es decir, {3}más que toda la pérdida: otras edades compensaron una parte{else}la mayor parte de la pérdida{end}."
  ages-caption: Contribución de cada edad al cambio de la esperanza de vida entre {1} y {year}
  causes-heading: Las causas de muerte que explican el cambio
  best-cause: De las causas especificadas, la que más aportó a la esperanza de vida{of} entre {year.then} y {year} fue «{1}», con {2} años.
  best-cause-again: Para {the-adults}, la que más aportó fue «{1}», con {2} años.
  no-cause: Ninguna causa especificada contribuyó a aumentar la esperanza de vida{of} entre {year.then} y {year}.
  worst-cause: La que más la frenó fue «{1}», con {2} años.
  causes-caption: Contribución de cada causa de muerte al cambio de la esperanza de vida
  gap-ages: La mayor parte de la brecha se origina en el tramo de edad «{1}».
  gap-caption: Contribución de cada edad a la brecha de esperanza de vida entre mujeres y hombres{dated}
  gap-cause: De las causas especificadas, la que más favorece a las mujeres es «{1}», con {2} años.
  gap-causes-caption: Contribución de cada causa de muerte a la brecha entre los sexos
  method: |-
    Las contribuciones se calculan por el método de Arriaga y suman el total.
    No tienen límites de confianza propios, por lo que una barra pequeña puede deberse al azar.

areas:
  title: "{Area.many}"
  description: Dónde es más alta y dónde es más baja la esperanza de vida.
  extremes: "La estimación más alta de la esperanza de vida {at}{of}{in} fue de {1} años, en {2}, y la más baja, de {3}, en {4}: una diferencia de {5} años."
  extremes-again: "Para {the-adults}, la más alta fue de {1} años, en {2}, y la más baja, de {3}, en {4}: una diferencia de {5} años."
  order: |-
    El orden no es seguro.
    Cuantos menos habitantes tiene un lugar, más varía su cifra por azar, de modo que los pequeños se acumulan en los dos extremos de la lista.
  limits: Los límites de confianza del 95 % de la cifra más alta{for} van de {1} años.
  limits-again: Para {the-adults} van de {1}.
  modelled: |-
    {Area.some} {area.many} tienen muy pocas defunciones para contar con una tabla de mortalidad propia.
    Por eso {area.each-one} toma el patrón por edad del conjunto, que sus propias defunciones modifican en la medida en que son fiables.
  map-caption: Esperanza de vida {at}{of}, por {area.one}{dated}
  ranking-caption: Esperanza de vida {at} por {area.one}[[if .Limits]], con sus límites de confianza del 95 %[[end]]{dated}
  whole-heading: Diferencias con el conjunto
  against-whole: En el {whole}, la esperanza de vida{of} fue de {1} años; fue significativamente más alta en {2 n-areas} y significativamente más baja en {3}.
  against-whole-again: La{of} fue de {1} años; fue significativamente más alta en {2 n-areas} y significativamente más baja en {3}.
  chance: Aunque la mortalidad fuera la misma en todas partes, el azar daría una diferencia así en uno de cada veinte casos, aproximadamente.
  funnel-heading: Defunciones observadas y esperadas
  ratio: |-
    La razón de mortalidad estandarizada compara las defunciones de un lugar con las que habría tenido, dadas las edades de sus habitantes, con las tasas de mortalidad del {whole}: 100 significa que hubo las mismas.
    En el @fig-funnel, el azar por sí solo dejaría uno de cada 500 puntos fuera de las curvas exteriores.
  outside: Fuera de ellas hay{for} {1 n-areas} con más defunciones de las esperadas y {2} con menos.
  outside-again: Para {the-adults} hay {1} por encima y {2} por debajo.
  funnel-caption: Razón de mortalidad estandarizada por {area.one} y límites de la variación aleatoria[[if .HasYear]], {1}[[end]]
  regions-heading: "{Region.many}"
  regions: Entre {region.the} {region.many} en que se agrupan {area.the} {area.many}, la esperanza de vida{of} fue desde {1} años en {2} hasta {3} en {4}.
  regions-again: La{of} fue desde {1} años en {2} hasta {3} en {4}.
  regions-caption: Esperanza de vida {at} por {region.one}, con sus límites de confianza del 95 %{dated}
  change-heading: El cambio desde {year.then}
  changes: El cambio de la esperanza de vida{of} osciló entre {1} años en {2} y {3} en {4}.
  changes-again: Para {the-adults} osciló entre {1} años en {2} y {3} en {4}.
  changes-caption: Esperanza de vida {at} en {year.then} y en {year}
  see-next: El capítulo siguiente enumera {area.all} {area.many} y enlaza con la página de {area.each-one}.

each-area:
  title: Resultados por {area.one}
  description: Las cifras de cada {area.one} y una página con su tabla de mortalidad.
  level: En {place}, la esperanza de vida {at}{of} fue de {1} años{in}[[if .Limits]], con límites de confianza del 95 % de {2}[[end]].
  higher: Son {1} años más que en el {whole}, una diferencia que el azar no basta para explicar.
  lower: Son {1} años menos que en el {whole}, una diferencia que el azar no basta para explicar.
  not-distinct: No difiere significativamente de la del {whole}.
  change: Con respecto a {year.previous}, la esperanza de vida {1}.
  not-available: No se dispone de la esperanza de vida{of} en {place}, porque hay muy pocos habitantes o muy pocas defunciones.
  trend-caption: "Esperanza de vida {at}: {place}"
  survivors-caption: "Supervivientes a cada edad: {place}{dated}"
  table-caption: "Tabla de mortalidad: {place}{dated}"
  modelled: Las tasas de cada edad proceden de un modelo y siguen en su mayor parte el patrón del {whole}.
  namesake: "{Area.another} {area.one} tiene el mismo nombre. Las dos tablas pueden elegirse en el capítulo «Las tablas de mortalidad»."

causes:
  title: Causas de muerte
  description: La probabilidad de morir por cada causa y los años de vida que hace perder.
  likeliest: "Con {dated-rates}, la más probable de las causas de muerte especificadas{for} fue «{1}»: el {2} % de {cohort} acabaría muriendo por ella."
  likeliest-again: "Para {the-adults}, la más probable fue «{1}»: el {2} % de {cohort} acabaría muriendo por ella."
  costliest: La que más años [[if .Named]]les [[end]]restó fue «{1}»; sin ella, la esperanza de vida {at} sería {2} años mayor.
  chances-caption: Probabilidad de morir por cada causa{dated}
  gains-caption: Años de esperanza de vida que se ganarían sin cada causa{dated}
  caution: |-
    Los años ganados suponen que una causa desaparece y las demás no cambian.
    Las causas tienen raíces comunes, por lo que las ganancias reales serían distintas, y las de varias causas no pueden sumarse.
  table-caption: Causas de muerte{dated}

outlook:
  title: Perspectivas
  description: Hacia dónde va la esperanza de vida si continúan las tendencias recientes, y con qué certeza.
  forecast: Si continúa la tendencia de los últimos años, la esperanza de vida {at} será en {1} de unos {2} años{for}[[if .Paired]] y {other.2}{other.for}[[end]], frente a {3}[[if .Paired]] y {other.3}[[end]]{in}.
  limits: |-
    El resultado bien puede ser otro: los límites del 95 % van de {1} años[[if .Paired]]{for} y de {other.1}{other.for}[[end]].
    Tienen en cuenta los años buenos y malos y un cambio de ritmo, pero no una guerra ni una pandemia.
  forecast-caption: Esperanza de vida {at}, observada y pronosticada, con bandas del 50 %, el 80 % y el 95 %
  basis: El pronóstico parte de {1} y prolonga el ritmo observado desde {2}.
  pace: En ese tiempo, la esperanza de vida{of} {1}perdió {2 weeks}{else}ganó {3 weeks}{end} por año[[if .Paired]], y la{other.of} {other.1}perdió {other.2}{else}ganó {other.3}{end}[[end]].
  lee-miller: El método de Lee y Miller, de uso extendido, toma su ritmo de todos los años del @fig-outlook y da en {1} una esperanza de vida de {2} años{for} ({3})[[if .Paired]] y de {other.2}{other.for} ({other.3})[[end]].
  cohort-heading: Cuánto podrían vivir quienes tienen hoy [[.CohortAge]] años
  cohort-meaning: Una tabla de mortalidad de período mantiene fijas las tasas, pero las personas vivirán con las de los años venideros.
  cohort-expectancy: Si la mortalidad sigue el pronóstico, {an-adult} que tenga [[.CohortAge]] años en {1} puede esperar vivir {2} años más, con límites del 95 % de {3}.
  cohort-expectancy-again: "{An-adult} puede esperar vivir {2} años más ({3})."
  period-expectancy: Las tasas pronosticadas para {1} darían por sí solas {2}[[if .Paired]] y {other.2}[[end]] años.
  shocks-heading: Años de mortalidad excepcionalmente alta
  shocks: |-
    En {1} la mortalidad estuvo muy por encima de su tendencia, como ocurre en una epidemia o en una guerra.
    El pronóstico excluye {2}esos años{else}ese año{end}.
  earlier-start: Por tanto, parte de {1} y supone que la mortalidad vuelve por completo a su tendencia anterior. Los datos aún no permiten saber si será así.
  with-all: Si todos los años se tratan como ordinarios, el pronóstico para {1} es de {2} años{for}[[if .Paired]] y de {other.2}{other.for}[[end]] (@tbl-both-ways).
  lasting-loss: Eso equivale a considerar la pérdida duradera y parte de la tendencia, por lo que es la lectura más pesimista.
  both-ways-caption: Esperanza de vida {at}, pronosticada sin {1} y con todos los años
  same-start: Ambos pronósticos parten del último año, de modo que una crisis anterior amplía sobre todo los límites, salvo que el ritmo se mida a partir de ella.
  both-ways-table: Esperanza de vida {at} en {1} según los dos pronósticos, con límites del 95 %
  worst-year: En el peor momento, en {1}, hubo un {2} % más de defunciones de las que cabía esperar por la tendencia anterior (@tbl-excess).
  no-shock: Ningún año se excluye del pronóstico por ser excepcional.
  deaths: En {1} hubo {2} defunciones, frente a {3} esperadas.
  excess: El exceso, de {1} defunciones, con límites del 95 % de {2}, supera lo que explican las oscilaciones habituales de un año a otro.
  deficit: Son menos de las que explican las oscilaciones habituales de un año a otro.
  ordinary: La diferencia está dentro de las oscilaciones habituales de un año a otro.
  starts-in-excess: Aun así, el pronóstico parte de ese año, por lo que puede quedarse corto si el exceso es pasajero.
  excess-caption: Defunciones observadas y esperadas, con los límites del 95 % del exceso
  excess-note: Las defunciones esperadas son las que habría tenido la población de ese año con las tasas que resultan de la tendencia de hasta veinte años anteriores.
  trials-heading: Cómo habrían funcionado los métodos en el pasado
  trials: A modo de prueba, el método empleado aquí y el de Lee y Miller recibieron solo los datos hasta un año anterior, y sus pronósticos para los años {1} a {2} se compararon con lo que ocurrió.
  errors: "[[if .Named]]Para {the-adults}, el[[else]]El[[end]] error medio en la esperanza de vida fue de {1} años con el método empleado aquí, de {2} con el de Lee y Miller y de {3} suponiendo que nada cambia."
  ran-low: Los pronósticos{for} tendieron a quedarse cortos.
  ran-high: Los pronósticos{for} tendieron a ser demasiado altos.
  no-better: Como ninguno de los dos métodos superó al supuesto de que nada cambia, el pronóstico{for} merece poco crédito.
  coverage: Los límites solo contuvieron el valor observado en el {1} % de estas pruebas, por lo que los indicados más arriba{for} pueden ser demasiado estrechos.
  coverage-of-lee-miller: Los límites de Lee y Miller{for} solo contuvieron el valor observado en el {1} % de las pruebas.
  trials-caption: Errores de los pronósticos retrospectivos de la esperanza de vida {at}, hasta un horizonte de [[.Horizon]] años
  trials-note: El error es el pronóstico menos el valor observado, de modo que una media negativa indica un pronóstico que se quedó corto. Cada año cuenta tantas veces como se pronosticó, y los de mortalidad excepcionalmente alta no se evalúan.
  trials-caution: |-
    Las pruebas se solapan, por lo que dicen menos de lo que sugiere su número, y los errores crecen con el horizonte.
    El método empleado aquí se eligió a su vez mediante pruebas como estas en siete países, entre ellos Australia y Noruega, lo que favorece sus resultados en ellos.
  method-heading: El método del pronóstico

life-tables:
  title: Las tablas de mortalidad
  description: Las [[if .HasYear]]últimas [[end]]tablas íntegras[[if .Choose]], y todas las demás a elección[[end]].
  description-of-all: Todas las tablas íntegras.
  meaning: |-
    Una tabla de mortalidad sigue a 100 000 personas desde [[if .FromBirth]]el nacimiento[[else]]la edad de {age}[[end]] y las somete a las tasas de mortalidad observadas.
    Para cada edad da la tasa de mortalidad (m), la probabilidad de muerte antes de la edad siguiente (q), los supervivientes (l), las defunciones (d), los años vividos a esa edad (L) y a partir de ella (T), y la esperanza de vida (e).
  caption: Tabla de mortalidad{of}{dated}
  caption-of-whole: Tabla de mortalidad{of}, {whole}{dated}
  smoothed-heading: Tablas suavizadas
  smoothed: Donde hay pocas defunciones, las tablas anteriores varían por azar de una edad a la siguiente. Estas se construyen con tasas suavizadas y sirven para los usos que requieren el riesgo por edades simples.
  smoothed-caption: Tabla de mortalidad suavizada{of}{dated}
  others-heading: Otras tablas
  any-caption: Tabla de mortalidad
  modelled: Las tasas de cada {area.one} proceden de un modelo, y no de sus defunciones a cada edad.

quality-and-methods:
  title: Calidad y métodos
  description: De dónde proceden las cifras, cómo se calcularon y cómo se comprobaron.
  sources-heading: Fuentes
  method-heading: Método
  rates-from-counts: La tasa de mortalidad de cada edad se obtiene dividiendo sus defunciones entre los años que la población vivió a esa edad.
  cohort-tables: Cada tabla sigue a las personas nacidas en un mismo año, y la esperanza de vida es el número medio de años que les quedan por vivir.
  period-tables: La tabla de mortalidad aplica [[if .Limits]]estas tasas[[else]]la mortalidad de cada edad[[end]] a una generación ficticia, y la esperanza de vida es el número medio de años que les quedan por vivir a sus miembros.
  modelled: "{Area.some} {area.many} tienen muy pocos habitantes para ello, por lo que las tablas de cada {area.one} se estiman con un modelo."
  smoothed: Las tablas suavizadas, en las que no se basa ninguna cifra principal, se construyen como sigue.
  unrounded: Los cambios se calculan con cifras sin redondear.
  significance: Un cambio se considera significativo cuando el azar por sí solo daría uno tan grande menos de una de cada veinte veces.
  no-limits: Estas tablas no tienen límites de confianza, por lo que un cambio pequeño puede deberse al azar.
  overlap: Nunca se comparan períodos que tengan algún año en común.
  completeness-heading: La integridad del registro de defunciones
  censuses: De dos censos se deduce cuántos adultos murieron entre uno y otro, y con esa cifra pueden contrastarse las defunciones registradas.
  registered: Según esta prueba, la proporción de defunciones de adultos que se registraron{in} fue del {1} %{for}[[if .Paired]] y del {other.1} %{other.for}[[end]].
  agreement: "La concordancia de los tres métodos es {1}{for}: dan entre el {2} % y el {3} %."
  agreement-again: "Para {the-adults} es {1}: los métodos dan entre el {2} % y el {3} %."
  correction: |-
    Con las defunciones registradas, la esperanza de vida al nacer sería de {1} años{for}[[if .Paired]] y de {other.1}{other.for}[[end]].
    Una vez corregida, es de {2}[[if .Paired]] y {other.2}[[end]] años.
  corrected: Este informe presenta las cifras corregidas.
  not-corrected: Este informe presenta las cifras según el registro, sin corregir.
  children-corrected: La mortalidad antes de los 5 años se corrige a partir de lo que las madres declaran sobre sus hijos (@tbl-parts).
  children-assumed: La prueba no dice nada de los niños. Se supone que el registro de sus defunciones es tan completo como el de los adultos. Si no lo es, la esperanza de vida al nacer corregida puede tener un error de varios años, aunque sigue siendo válida a partir de los 5 años de edad.
  completeness-caption: Proporción de defunciones de adultos registradas, y esperanza de vida antes y después de la corrección
  parts-caption: Procedencia de cada parte de la tabla corregida
  assumptions: |-
    Los métodos suponen que las edades se declaran bien, que el subregistro es el mismo en todas las edades adultas y que la migración es escasa o conocida.
    Cuando es así, los puntos del @fig-balance forman una recta y los del @fig-generations quedan a la misma altura.
  balance-caption: Tasas de mortalidad que se deducen de los censos frente a las registradas
  generations-caption: Proporción de defunciones registradas, estimada a cada edad
  tests-heading: Comprobaciones de la tabla
  s2: |-
    El indicador s² mide la distancia entre dos tablas de mortalidad: es la media de los cuadrados de las diferencias, edad por edad, entre sus probabilidades de muerte por 1000.
    Cuanto menor es, más se parecen las tablas.
    Es una distancia y no una prueba de significación, y las edades más avanzadas son las que más pesan en ella.
  against-previous: |-
    Con respecto a la tabla de {year.previous}, s²[[if .Below80]] antes de los 80 años[[end]] vale {1}{for}[[if .Paired]] y {other.1}{other.for}[[end]].
    La mayor diferencia se da en [[if .Single]]la edad[[else]]el grupo de edad[[end]] {2}[[if .Paired]]{for} y {other.2}{other.for}[[end]].
  models: |-
    Las tablas modelo de Coale y Demeny y las de las Naciones Unidas describen los patrones de mortalidad por edad de muchas poblaciones del pasado[[if .Single]]. Tienen grupos quinquenales de edad, que dan un s² mayor que las edades simples[[end]].
    Cada una se designa por su familia y su nivel.
  closest-model: "{1}La mortalidad{of} es más baja que en todas ellas, de modo que ninguna la describe; la menos alejada{else}La tabla modelo más próxima{for}{end} es «{2}», con un s² de {3}."
  closest-model-again: "{1}Para {the-adults}, la mortalidad es más baja que en todas ellas; la menos alejada{else}La tabla modelo más próxima{for}{end} es «{2}», con un s² de {3}."
  repairs-heading: Correcciones hechas en los datos
  revisions-heading: Revisiones

findings:
  title: Resultados
  about: |-
    Este capítulo es el archivo `content/01-findings.md`, y sus cifras son ficticias. Edítelo,
    añada otros capítulos a su lado o elimínelo: cada análisis tiene su propia página.
  findings: |-
    Una niña recién nacida puede esperar vivir {1} años
    (@tbl-women), y un niño, {2}. El @fig-dying muestra cómo
    cambia con la edad el riesgo de morir.
  caption: Tabla de mortalidad de las mujeres
