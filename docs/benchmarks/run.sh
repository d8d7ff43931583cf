#!/usr/bin/env bash
# Times Graunt beside its peers, in one run on one machine. CI does not run it.
#
#   apt-get install time hugo pandoc r-cran-bookdown r-cran-ggplot2 r-cran-data.table r-cran-gnm r-cran-mgcv
#   docs/benchmarks/run.sh [FOLDER [REPORT]...]
#
# FOLDER holds mxM.txt and mxF.txt of the R package wpp2019. Without it, the last part is left out.
# Each REPORT is a project, such as one that graunt init wrote, to be timed beside Hugo.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
root=$here/../..
un=${1:+$(cd "$1" && pwd)}
reports=()
for report in "${@:2}"; do reports+=("$(cd "$report" && pwd)"); done
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# Both programs are built as the archives are, with no C library.
(cd "$root" && CGO_ENABLED=0 go build -o "$work/graunt" ./cmd/graunt)
mkdir "$work/release"
git -C "$root" archive "$(tail -1 "$root/.ci/releases")" | tar -x -C "$work/release"
(cd "$work/release" && CGO_ENABLED=0 go build -o "$work/released" ./cmd/graunt)
cd "$work"

# measure NAME RUNS OUTPUT COMMAND... prints the median times of some runs, each with no output from before.
# The memory is the highest peak of three runs before those. They are not timed, as GNU time adds milliseconds of its own.
measure() {
  local name=$1 runs=$2 output=$3 TIMEFORMAT='%R %U %S'
  shift 3
  rm -f times memory
  for _ in 1 2 3; do
    rm -rf "$output"
    /usr/bin/time -a -o memory -f %M "$@" >log 2>&1 || { cat log; exit 1; }
  done
  for _ in $(seq "$runs"); do
    rm -rf "$output"
    { time "$@" >log 2>&1; } 2>>times || { cat log; exit 1; }
  done
  median() { awk "{print $1}" times | sort -g | sed -n "$(((runs + 1) / 2))p"; }
  printf '%-44s %7.3f s wall %7.3f s CPU %6.0f MB\n' "$name" "$(median '$1')" "$(median '$2 + $3')" "$(sort -g memory | awk 'END {print $1 * 1.024 / 1000}')"
}

# rates AREAS AGES... writes invented death rates of a human shape.
rates() {
  awk -v areas="$1" -v ages="${*:2}" 'BEGIN {
    print "area,age,mx"
    n = split(ages, age)
    for (a = 1; a <= areas; a++) for (i = 1; i <= n; i++)
      printf "Area %d,%d,%.6f\n", a, age[i], (1 + a / areas / 2) * (0.02 * exp(-2 * age[i]) + 0.0005 + 0.00004 * exp(0.09 * age[i]))
  }'
}
project() { printf 'datasets: {rates: {file: %s}}\nanalyses: {tables: {kind: life-table, data: rates}}\n' "$1"; }

echo "$(nproc) cores of$(grep -m1 'model name' /proc/cpuinfo | cut -d: -f2); $(go env GOVERSION); $(hugo version | cut -d' ' -f1,2); $(R --version | head -1)"

echo; echo "A book of 30 chapters, each with a table and a figure"
mkdir -p book/content bookdown
rates 30 0 1 $(seq 5 5 100) >book/rates.csv
project rates.csv >book/config.yaml
printf -- '---\ntitle: Life tables\nsite: bookdown::bookdown_site\noutput: bookdown::gitbook\n---\n```{r, include=FALSE}\nlibrary(ggplot2)\ntables <- read.csv("../book/public/data/tables/table.csv")\n```\n' >bookdown/index.Rmd
for n in $(seq 30); do
  printf '# Area %d\n\nSee @tbl-a%d.\n\n{{< table tables area="Area %d" id=a%d >}}\n{{< figure tables qx area="Area %d" >}}\n' "$n" "$n" "$n" "$n" "$n" >"book/content/$((100 + n))-area-$n.md"
  printf '# Area %d\n\nSee Table \\@ref(tab:t%d).\n\n```{r t%d, echo=FALSE}\none <- tables[tables$area == "Area %d", -1]\nknitr::kable(one, digits = 5, caption = "Life table")\n```\n\n```{r f%d, echo=FALSE, fig.cap="Probability of dying"}\nggplot(one, aes(age, qx)) + geom_line() + scale_y_log10()\n```\n' "$n" "$n" "$n" "$n" "$n" >"bookdown/$((100 + n))-area.Rmd"
done
# So many runs take about as long as bookdown's, and a slow moment of the machine cannot decide the median.
measure "  Graunt, computing the tables" 401 book/public ./graunt build book
measure "  The last release" 201 book/public ./released build book
GOMAXPROCS=1 measure "  The same on one core, as R runs" 51 book/public ./graunt build book
GOGC=100 measure "  The same with the runtime's usual heap" 51 book/public ./graunt build book
measure "  bookdown, given the tables" 3 bookdown/_book Rscript -e 'setwd("bookdown"); bookdown::render_book("index.Rmd", quiet = TRUE)'
measure "  Graunt, the whole example" 9 example ./graunt build "$root" --out example

echo; echo "1,000 pages, each with a table of 100 rows and 8 columns"
mkdir -p pages/content hugo/content hugo/layouts/_default
rates 1000 $(seq 0 99) >pages/rates.csv
project rates.csv >pages/config.yaml
printf -- '---\neach: tables\n---\n{{< table tables columns=mx,qx,lx,dx,Lx,Tx,ex >}}\n' >pages/content/areas.md
measure "  The last release" 9 pages/public ./released build pages
measure "  Graunt, computing the tables" 9 pages/public ./graunt build pages
awk -F, 'NR > 1 {
  if ($1 != area) {
    close(page); area = $1; page = "hugo/content/area-" ++n ".md"
    printf "---\ntitle: %s\n---\n|age|mx|qx|lx|dx|Lx|Tx|ex|\n|-|-:|-:|-:|-:|-:|-:|-:|\n", area > page
  }
  printf "|%d|%.5f|%.5f|%.0f|%.0f|%.0f|%.0f|%.2f|\n", $2, $4, $5, $7, $8, $9, $10, $11 > page
}' pages/public/data/tables/table.csv
printf 'title = "Life tables"\ndisableKinds = ["taxonomy", "term", "RSS"]\n' >hugo/config.toml
echo '<!doctype html><title>{{.Title}}</title><h1>{{.Title}}</h1>{{.Content}}' >hugo/layouts/_default/single.html
echo '<!doctype html><title>{{.Title}}</title>{{range .Pages}}<a href="{{.RelPermalink}}">{{.Title}}</a>{{end}}' >hugo/layouts/_default/list.html
measure "  Hugo, given the tables" 5 hugo/public hugo --source hugo --quiet

echo; echo "Annual reports, beside 300 such pages"
for n in $(seq 301 1000); do rm "hugo/content/area-$n.md"; done
measure "  Hugo, 300 pages" 5 hugo/public hugo --source hugo --quiet
for report in "${reports[@]}"; do
  measure "  Graunt, $(basename "$report")" 9 report ./graunt build "$report" --out report
done

echo; echo "A page for each area, with a sentence, an abridged table and a figure"
for areas in 3000 30000; do
  mkdir -p "areas$areas/content"
  rates "$areas" 0 1 $(seq 5 5 100) >"areas$areas/rates.csv"
  project rates.csv >"areas$areas/config.yaml"
  printf -- '---\neach: tables\n---\nLife expectancy is {{< value tables ex age=0 >}} years.\n\n{{< table tables >}}\n{{< figure tables qx >}}\n' >"areas$areas/content/areas.md"
  measure "  Graunt, $areas areas" 3 "areas$areas/public" ./graunt build "areas$areas"
  rm -rf "areas$areas"
done

echo; echo "In memory"
bench() { (cd "$root" && go test "$@" -run '^$' -count 3 | grep '^Benchmark' | sed 's/^/  /'); }
bench ./compute/lifetable -bench Abridged -cpu 1
bench ./compute/forecast -bench 'Poisson|SimulateE0'
bench ./compute/forecast -bench RenshawHaberman -cpu 1
bench ./compute/graduate -bench Whittaker -cpu 1
bench ./report/internal/analysis/kinds/smooth -bench Areas
bench ./report/... -bench ServeChapter
Rscript "$here/peers.R" "$root"/content/data/denmark/*.csv
Rscript "$here/renshaw-haberman.R" "$root"/content/data/denmark/*.csv
Rscript "$here/whittaker.R" "$root"/content/data/denmark/*.csv

[ -n "$un" ] || exit 0
echo; echo "The United Nations' 14,940 tables, from the files to a site"
for times in 1 10; do
  mkdir "un$times"
  for file in mxM.txt mxF.txt; do # each copy of a place gets a code and a name of its own
    awk -F'\t' -v OFS='\t' -v times="$times" 'NR == 1 {print; next} {row[NR] = $0} END {
      for (k = 0; k < times; k++) for (i = 2; i <= NR; i++) { $0 = row[i]; if (k) { $1 += 10000 * k; sub(/[A-Za-z]/, "Copy " k " of &", $2) }; print }
    }' "$un/$file" >"un$times/$file"
  done
  printf 'datasets: {men: {file: mxM.txt}, women: {file: mxF.txt}}\nanalyses: {tables: {kind: life-table, data: [men, women]}}\n' >"un$times/config.yaml"
  runs=$((times == 1 ? 21 : 3))
  measure "  Graunt, $times times the rows" "$runs" "un$times/public" ./graunt build "un$times"
  measure "  data.table, to one CSV file" "$runs" "un$times/tables.csv" Rscript "$here/datatable.R" "un$times"
done
