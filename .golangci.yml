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
    nolintlint:
      require-explanation: true
      require-specific: true
    depguard:
      # The floors of docs/architecture.md: a package imports only from below.
      rules:
        network:
          list-mode: lax
          files: ["${base-path}/network/**", "!$test"]
          deny: &own
            - pkg: github.com/routeproof/routeproof
              desc: see the floors in docs/architecture.md
          allow:
            - github.com/routeproof/routeproof/internal/decimal
            - github.com/routeproof/routeproof/internal/jsonout
            - github.com/routeproof/routeproof/internal/jsonin
            - github.com/routeproof/routeproof/internal/spell
            - github.com/routeproof/routeproof/internal/units
        verifier:
          list-mode: lax
          files: ["${base-path}/verify/**", "${base-path}/failures/**", "${base-path}/plan/**", "!$test"]
          deny: *own
          allow:
            - github.com/routeproof/routeproof/network
            - github.com/routeproof/routeproof/plan
            - github.com/routeproof/routeproof/internal/decimal
            - github.com/routeproof/routeproof/internal/earshot
            - github.com/routeproof/routeproof/internal/jsonout
            - github.com/routeproof/routeproof/internal/spell
            - github.com/routeproof/routeproof/internal/units
        floor-2:
          files: ["${base-path}/netfile/**", "${base-path}/internal/graph/**", "!$test"]
          deny:
            - { pkg: github.com/routeproof/routeproof/plan, desc: same floor }
            - { pkg: github.com/routeproof/routeproof/internal/exact, desc: floor 3 }
            - { pkg: github.com/routeproof/routeproof/internal/approx, desc: floor 3 }
            - { pkg: github.com/routeproof/routeproof/internal/arborescence, desc: floor 3 }
        below-floor-5:
          files: ["!${base-path}/cmd/**", "!${base-path}/bench/**", "!${base-path}/place/**", "!${base-path}/video/**", "!$test"]
          deny:
            - { pkg: github.com/routeproof/routeproof/paths, desc: floor 4 }
            - { pkg: github.com/routeproof/routeproof/backbone$, desc: floor 4 }
            - { pkg: github.com/routeproof/routeproof/broadcast$, desc: floor 4 }
        library:
          files: ["!${base-path}/cmd/**", "!${base-path}/bench/**", "!$test"]
          deny:
            - { pkg: github.com/routeproof/routeproof/place$, desc: floor 5 }
            - { pkg: github.com/routeproof/routeproof/video$, desc: floor 5 }
            - { pkg: github.com/routeproof/routeproof/verify$, desc: solvers share no code with the verifier }
            - { pkg: github.com/routeproof/routeproof/failures$, desc: solvers share no code with the verifier }
        earshot:
          files: ["!${base-path}/verify/**", "!${base-path}/failures/**", "!$test"]
          deny:
            - { pkg: github.com/routeproof/routeproof/internal/earshot, desc: solvers share no code with the verifier }

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
