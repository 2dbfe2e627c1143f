version: "2"
run:
  tests: true
  allow-parallel-runners: true
linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - forbidigo
    - gocritic
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    forbidigo:
      forbid:
        - {pattern: '^unsafe\.(String|StringData)$', msg: "a string's bytes must never be written to"}
        - {pattern: '^reflect\.StringHeader$', msg: "a string's bytes must never be written to"}
    misspell:
      ignore-rules: [latitudine] # Italian
    depguard:
      rules:
        problem:
          files: ["**/internal/problem/**", "!$test"]
          list-mode: lax
          allow: [assignq/internal/problem/]
          deny: [{pkg: assignq/, desc: "the types that all else uses import nothing of ours"}]
        check:
          files: ["**/internal/check/**", "!$test"]
          list-mode: lax
          allow: [assignq/internal/problem$]
          deny: [{pkg: assignq/, desc: "the checker shares nothing with the solver"}]
        solver:
          files: ["**/internal/solver/**", "!$test"]
          list-mode: lax
          allow: [assignq/internal/problem, assignq/internal/check, assignq/internal/phrase, assignq/internal/solver/]
          deny: [{pkg: assignq/, desc: "the solver knows only problems, their checker, and phrases for warnings"}]
        format:
          files: ["**/internal/format/**", "!$test"]
          deny:
            - {pkg: github.com/alecthomas/kong, desc: "readers serve every door, not just the command line"}
            - {pkg: assignq/internal/report, desc: "reading and writing stay apart"}
        field:
          files: ["**/internal/field/**", "!$test"]
          deny: [{pkg: assignq/internal/format, desc: "the store and the writers use the table of fields too"}]
        store:
          files: ["**/internal/store/**", "!$test"]
          deny: [{pkg: assignq/internal/format, desc: "the store is handed jobs, and reads no files"}]
        web:
          files: ["**/internal/web/**", "!$test"]
          deny: [{pkg: assignq/internal/api, desc: "what the dashboard shares with the API is in gate"}]
  exclusions:
    generated: strict
    presets:
      - comments
      - std-error-handling
formatters:
  enable:
    - gofmt
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
