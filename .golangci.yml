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
        floor-0:
          list-mode: lax
          files: ["${base-path}/internal/{atomicfile,decimal,dottext,jsonin,jsonout,spell,units}/**", "!$test"]
          deny: &own
            - pkg: github.com/routeproof/routeproof
              desc: see the floors in docs/architecture.md
          allow:
            - github.com/routeproof/routeproof/internal/decimal
        floor-1:
          list-mode: lax
          files: ["${base-path}/network/**", "!$test"]
          deny: *own
          allow:
            - github.com/routeproof/routeproof/internal/decimal
            - github.com/routeproof/routeproof/internal/jsonin
            - github.com/routeproof/routeproof/internal/jsonout
            - github.com/routeproof/routeproof/internal/spell
            - github.com/routeproof/routeproof/internal/units
        floor-2:
          list-mode: lax
          files: ["${base-path}/{plan,internal/earshot,internal/graph,internal/planfile}/**", "!$test"]
          deny: *own
          allow:
            - github.com/routeproof/routeproof/network
            - github.com/routeproof/routeproof/internal/decimal
            - github.com/routeproof/routeproof/internal/jsonin
            - github.com/routeproof/routeproof/internal/jsonout
            - github.com/routeproof/routeproof/internal/spell
            - github.com/routeproof/routeproof/internal/units
            - github.com/routeproof/routeproof/internal/planfile
        tables:
          list-mode: lax
          files: ["${base-path}/internal/{intake,table,demandtable}/**", "!$test"]
          deny: *own
          allow:
            - github.com/routeproof/routeproof/network
            - github.com/routeproof/routeproof/internal/decimal
            - github.com/routeproof/routeproof/internal/jsonin
            - github.com/routeproof/routeproof/internal/jsonout
            - github.com/routeproof/routeproof/internal/spell
            - github.com/routeproof/routeproof/internal/units
            - github.com/routeproof/routeproof/internal/intake
            - github.com/routeproof/routeproof/internal/table
        floor-3:
          list-mode: lax
          files: ["${base-path}/internal/{answer,approx,arborescence,exact,mip,numbering,settings,survey}/**", "!$test"]
          deny: *own
          allow:
            - github.com/routeproof/routeproof/network
            - github.com/routeproof/routeproof/internal/decimal
            - github.com/routeproof/routeproof/internal/jsonin
            - github.com/routeproof/routeproof/internal/jsonout
            - github.com/routeproof/routeproof/internal/spell
            - github.com/routeproof/routeproof/internal/units
            - github.com/routeproof/routeproof/plan
            - github.com/routeproof/routeproof/internal/graph
        netfile:
          list-mode: lax
          files: ["${base-path}/netfile/**", "!$test"]
          deny: *own
          allow:
            - github.com/routeproof/routeproof/network
            - github.com/routeproof/routeproof/internal/decimal
            - github.com/routeproof/routeproof/internal/jsonin
            - github.com/routeproof/routeproof/internal/jsonout
            - github.com/routeproof/routeproof/internal/spell
            - github.com/routeproof/routeproof/internal/units
            - github.com/routeproof/routeproof/netfile/internal
            - github.com/routeproof/routeproof/internal/planfile
            - github.com/routeproof/routeproof/internal/atomicfile
            - github.com/routeproof/routeproof/internal/demandtable
            - github.com/routeproof/routeproof/internal/dottext
            - github.com/routeproof/routeproof/internal/graph
            - github.com/routeproof/routeproof/internal/intake
            - github.com/routeproof/routeproof/internal/table
        # It shares no code with the solvers.
        verifier:
          list-mode: lax
          files: ["${base-path}/{verify,failures}/**", "!$test"]
          deny: *own
          allow:
            - github.com/routeproof/routeproof/network
            - github.com/routeproof/routeproof/internal/decimal
            - github.com/routeproof/routeproof/internal/jsonin
            - github.com/routeproof/routeproof/internal/jsonout
            - github.com/routeproof/routeproof/internal/spell
            - github.com/routeproof/routeproof/internal/units
            - github.com/routeproof/routeproof/plan
            - github.com/routeproof/routeproof/internal/earshot
        solvers:
          files: ["${base-path}/{paths,place,backbone,broadcast,video}/**", "!$test"]
          deny:
            - { pkg: github.com/routeproof/routeproof/verify, desc: the verifier must stay independent }
            - { pkg: github.com/routeproof/routeproof/failures, desc: the verifier must stay independent }
            - { pkg: github.com/routeproof/routeproof/internal/earshot, desc: the verifier must stay independent }
            - { pkg: github.com/routeproof/routeproof/internal/oracle, desc: it is for tests }
            - { pkg: github.com/routeproof/routeproof/netfile, desc: solvers read no files }
            - { pkg: github.com/routeproof/routeproof/place$, desc: floor 5 }
            - { pkg: github.com/routeproof/routeproof/video$, desc: floor 4 }
            - { pkg: github.com/routeproof/routeproof/backbone$, desc: floor 4 }
            - { pkg: github.com/routeproof/routeproof/broadcast$, desc: floor 4 }
        floor-4:
          files: ["${base-path}/{backbone,broadcast,video}/**", "!$test"]
          deny:
            - { pkg: github.com/routeproof/routeproof/paths, desc: floor 4 }

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
