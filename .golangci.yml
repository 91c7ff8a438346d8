version: "2"
run:
  allow-parallel-runners: true
linters:
  default: standard
  enable:
    - gocyclo
    - nilerr
    - unconvert
    - unparam
  settings:
    gocyclo:
      min-complexity: 30
    errcheck:
      exclude-functions:
        - (*os.File).Close
        - os.RemoveAll
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
