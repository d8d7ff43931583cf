version: "2"
run:
  allow-parallel-runners: true
linters:
  default: standard
  enable:
    - errorlint
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
    - wastedassign
  settings:
    misspell:
      ignore-rules:
        - villegas # an author
    errcheck:
      exclude-functions:
        - os.RemoveAll # of temporary folders
  exclusions:
    presets:
      - std-error-handling
    paths:
      - .ci/node_modules
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
