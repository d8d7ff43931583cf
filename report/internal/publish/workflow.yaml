# Publishes the report on GitHub Pages at each push to the default branch.
# After the first run, choose the branch gh-pages under Settings > Pages.
name: Publish

on:
  push:
    branches-ignore: [gh-pages]
  workflow_dispatch:

permissions:
  contents: write # to push to gh-pages
  pages: write # to ask for a Pages build

env:
  # The repository on GitHub that holds Graunt's source, as OWNER/NAME.
  GRAUNT_REPOSITORY: ${{ vars.GRAUNT_REPOSITORY }}

jobs:
  publish:
    if: github.ref_name == github.event.repository.default_branch
    runs-on: ubuntu-latest
    timeout-minutes: 30
    concurrency:
      group: gh-pages
      cancel-in-progress: false
    steps:
      - name: Ask where Graunt is
        if: env.GRAUNT_REPOSITORY == ''
        run: |
          echo "::error::Graunt is built from a repository that you name. Add the variable GRAUNT_REPOSITORY, as OWNER/NAME, under Settings > Secrets and variables > Actions > Variables."
          exit 1

      - name: Get the report
        uses: actions/checkout@v6
        with:
          path: report
          lfs: true

      - name: Get Graunt
        uses: actions/checkout@v6
        with:
          repository: ${{ env.GRAUNT_REPOSITORY }}
          # Optional: a variable with a tag or commit, and a secret that can read a private repository.
          ref: ${{ vars.GRAUNT_REF }}
          token: ${{ secrets.GRAUNT_TOKEN || github.token }}
          persist-credentials: false
          path: graunt

      - uses: actions/setup-go@v6
        with:
          go-version-file: graunt/go.mod
          cache-dependency-path: graunt/go.sum

      - name: Build Graunt
        working-directory: graunt
        run: go build -o "$RUNNER_TEMP/graunt" ./cmd/graunt

      - name: Install the libraries that the site holds
        if: hashFiles('report/package-lock.json') != ''
        working-directory: report
        run: npm ci --ignore-scripts

      # To change the results of an edition that is published, add to site.corrections in config.yaml.
      - name: Publish
        working-directory: report
        run: |
          "$RUNNER_TEMP/graunt" publish --no-rewrite .

      # A push made with a workflow's own token starts no Pages build.
      - name: Ask for a Pages build
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          if ! gh api --method POST "repos/$GITHUB_REPOSITORY/pages/builds"; then
            echo "::error::The report is on the branch gh-pages, but Pages did not take it. Under Settings > Pages, choose Deploy from a branch, then gh-pages."
            exit 1
          fi
