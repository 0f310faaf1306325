version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - gocognit
    - gocritic
    - intrange
    - misspell
    - nolintlint
    - revive
    - unconvert
    - usetesting
    - wastedassign
  exclusions:
    presets: [std-error-handling]
  settings:
    gocognit:
      min-complexity: 35
    misspell:
      ignore-rules: [quantite] # a French header
    nolintlint:
      require-explanation: true
      require-specific: true
    depguard:
      # The floors of docs/architecture.md: a package imports only from below.
      rules:
        floor-0-and-1:
          list-mode: lax
          files: ["${base-path}/{internal/base,network}/**", "!$test"]
          deny: &own
            - pkg: github.com/routeproof/routeproof
              desc: see the floors in docs/architecture.md
          allow:
            - github.com/routeproof/routeproof/internal/base
        floor-2:
          list-mode: lax
          files: ["${base-path}/{plan,netfile,internal/files}/**", "!$test"]
          deny: *own
          allow:
            - github.com/routeproof/routeproof/internal/base
            - github.com/routeproof/routeproof/network
            - github.com/routeproof/routeproof/plan
            - github.com/routeproof/routeproof/netfile/internal
            - github.com/routeproof/routeproof/internal/files
        floor-3:
          list-mode: lax
          files: ["${base-path}/internal/algo/**", "!$test"]
          deny: *own
          allow:
            - github.com/routeproof/routeproof/internal/base
            - github.com/routeproof/routeproof/network
            - github.com/routeproof/routeproof/plan
            - github.com/routeproof/routeproof/internal/algo
        # The checkers share no code with the solvers.
        checkers:
          list-mode: lax
          files: ["${base-path}/{verify,failures,diff,internal/check}/**", "!$test"]
          deny: *own
          allow:
            - github.com/routeproof/routeproof/internal/base
            - github.com/routeproof/routeproof/network
            - github.com/routeproof/routeproof/plan
            - github.com/routeproof/routeproof/internal/check
            - github.com/routeproof/routeproof/verify/internal
        solvers:
          list-mode: lax
          files: ["${base-path}/{paths,backbone,broadcast,video}/**", "!$test"]
          deny: *own
          allow:
            - github.com/routeproof/routeproof/internal/base
            - github.com/routeproof/routeproof/network
            - github.com/routeproof/routeproof/plan
            - github.com/routeproof/routeproof/internal/algo
            - github.com/routeproof/routeproof/paths/internal
            - github.com/routeproof/routeproof/backbone/internal
            - github.com/routeproof/routeproof/broadcast/internal
        place:
          list-mode: lax
          files: ["${base-path}/{place,expand}/**", "!$test"]
          deny: *own
          allow:
            - github.com/routeproof/routeproof/internal/base
            - github.com/routeproof/routeproof/network
            - github.com/routeproof/routeproof/plan
            - github.com/routeproof/routeproof/internal/algo
            - github.com/routeproof/routeproof/paths
            - github.com/routeproof/routeproof/place/internal
        # Output draws plans. It neither solves nor verifies.
        output:
          list-mode: lax
          files: ["${base-path}/{report,internal/render}/**", "!$test"]
          deny: *own
          allow:
            - github.com/routeproof/routeproof/internal/base
            - github.com/routeproof/routeproof/network
            - github.com/routeproof/routeproof/plan
            - github.com/routeproof/routeproof/internal/files
            - github.com/routeproof/routeproof/internal/algo/answer
            - github.com/routeproof/routeproof/failures
            - github.com/routeproof/routeproof/diff
            - github.com/routeproof/routeproof/internal/render
        floor-5:
          files: ["${base-path}/job/**", "!$test"]
          deny:
            - { pkg: github.com/routeproof/routeproof/cmd, desc: floor 6 }
            - { pkg: github.com/routeproof/routeproof/internal/testkit, desc: it is for tests }

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
