package cli

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/catalog"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/keeper"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/internal/base/flagtext"
	"github.com/routeproof/routeproof/network"
)

// pcepFlags are the settings of the path computation element.
type pcepFlags struct {
	address, network string
	plan             catalog.File
	config           pce.Config
}

// addPCEPFlags gives serve its path computation element.
func (a *app) addPCEPFlags(cmd *cobra.Command) frontEnd {
	var f pcepFlags
	flags := cmd.Flags()
	flags.StringVar(&f.address, "pcep", "", "also answer routers over PCEP at this `address`, such as 127.0.0.1:4189")
	flags.Var(&textValue{set: f.addPeers}, "pcep-peers", "the `addresses` or prefixes of the routers that may connect, besides loopback")
	flags.StringVar(&f.network, "pcep-network", "", "the `name` of the network that routers ask about, if there are several")
	flags.Var(parsed(&f.config.Disjoint, parseDisjointness), "pcep-disjoint",
		"keep a router's paths to one endpoint disjoint in these `kinds`: link, node, srlg")
	flags.Var(parsed(&f.config.Paths, parseSetSize), "pcep-paths", "with --pcep-disjoint, plan for `N` paths at the first request (default 2)")
	flags.Var(parsed(&f.config.Mode, parseMode), "pcep-mode", "the PCE's `mode`: stateless answers requests, passive also keeps paths, active also repairs them (default stateless)")
	flags.BoolVar(&f.config.DryRun, "pcep-dry-run", false, "with --pcep-mode active, log and list each update, and send none")
	flags.StringVar(&f.plan.Path, "pcep-plan", "", "with --pcep-mode active, keep the paths of the plan in this `file` on the routers")
	flags.BoolVar(&f.config.InitiateIPv6, "pcep-initiate-ipv6", false, "with --pcep-plan, also create paths to IPv6 endpoints, which abort FRR's pathd")
	flags.Var(parsed(&f.config.MaxLSPs, flagtext.Positive), "pcep-max-lsps", "with --pcep-mode, keep at most `N` paths of one router (default 10000)")
	complete(cmd, "pcep-mode", modeNames...)
	complete(cmd, "pcep-disjoint", "link", "node", "srlg", "node,srlg")

	return func(s *station) (func(context.Context) error, error) {
		if !flags.Changed("pcep") {
			for _, name := range []string{"pcep-peers", "pcep-network", "pcep-disjoint", "pcep-paths",
				"pcep-mode", "pcep-dry-run", "pcep-plan", "pcep-initiate-ipv6", "pcep-max-lsps"} {
				if flags.Changed(name) {
					return nil, usagef("--%s needs --pcep, as in --pcep 127.0.0.1:%d", name, pcep.Port)
				}
			}
			return nil, nil
		}
		f.config.TimeLimit = a.options.TimeLimit
		return f.open(a, s)
	}
}

// check refuses a flag that would do nothing.
func (f *pcepFlags) check() error {
	switch c := &f.config; {
	case c.Paths != 0 && c.Disjoint == 0:
		return usagef("--pcep-paths needs --pcep-disjoint, as in --pcep-disjoint link")
	case c.DryRun && c.Mode != pce.Active:
		return usagef("--pcep-dry-run needs --pcep-mode active")
	case f.plan.Path != "" && c.Mode != pce.Active:
		return usagef("--pcep-plan needs --pcep-mode active")
	case c.InitiateIPv6 && f.plan.Path == "":
		return usagef("--pcep-initiate-ipv6 needs --pcep-plan")
	case c.MaxLSPs != 0 && c.Mode == pce.Stateless:
		return usagef("--pcep-max-lsps needs --pcep-mode passive or active")
	}
	return nil
}

func (f *pcepFlags) open(a *app, s *station) (func(context.Context) error, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	address, err := pcepAddress(f.address)
	if err != nil {
		return nil, err
	}
	if !address.IP.IsLoopback() && len(f.config.Peers) == 0 {
		return nil, usagef("--pcep %s is open to other machines; list the routers that may connect, as in --pcep-peers 192.0.2.0/24", f.address)
	}
	entry, err := f.entry(s.networks)
	if err != nil {
		return nil, err
	}
	f.config.Source, f.config.Log, f.config.Metrics = entry.Current, s.log, s.metrics
	f.config.Stale, f.config.Initiate = entry.Stale, f.plan.Path != ""
	server, err := pce.NewServer(f.config)
	if err != nil {
		return nil, fmt.Errorf("--pcep cannot serve %s: %w", entry.Name, err)
	}
	if s.lsps = server.Keeper(); f.config.Initiate {
		f.plan.Load = func(path string) error { return a.pushPlan(path, s.lsps) }
		if err := f.plan.Open(); err != nil {
			return nil, fmt.Errorf("--pcep-plan: %w", err)
		}
	}
	listener, err := net.ListenTCP("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("%w; choose another address with --pcep", err)
	}
	return func(ctx context.Context) error {
		s.log.Info("pcep listening", "address", listener.Addr().String(), "network", entry.Name)
		if f.config.Initiate {
			go f.plan.Watch(ctx, watchEvery, s.log)
		}
		return server.Serve(ctx, listener)
	}, nil
}

func (a *app) pushPlan(path string, to *keeper.Keeper) error {
	file, err := a.openPlan(path)
	if err != nil {
		return err
	}
	defer file.Close()
	p, err := readPlan(file, path)
	if err != nil {
		return err
	}
	if err := to.SetPlan(p); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// modeNames are in the order of the modes' numbers.
var modeNames = []string{"stateless", "passive", "active"}

func parseMode(text string) (pce.Mode, error) {
	mode := slices.Index(modeNames, text)
	if mode < 0 {
		return 0, fmt.Errorf("%q is not a mode; use stateless, passive or active", text)
	}
	return pce.Mode(mode), nil
}

// pcepAddress reads HOST:PORT. A port alone is on loopback, and a host alone has the protocol's port.
func pcepAddress(text string) (*net.TCPAddr, error) {
	whole := text
	if _, err := strconv.Atoi(text); err == nil {
		whole = "127.0.0.1:" + text
	} else if _, _, err := net.SplitHostPort(text); err != nil {
		whole = net.JoinHostPort(strings.Trim(text, "[]"), strconv.Itoa(pcep.Port))
	}
	address, err := net.ResolveTCPAddr("tcp", whole)
	if err != nil || text == "" {
		return nil, usagef("--pcep: %q is not an address; write one such as 127.0.0.1:%d", text, pcep.Port)
	}
	return address, nil
}

func (f *pcepFlags) entry(networks *catalog.Catalog) (*catalog.Entry, error) {
	switch all := networks.Entries(); {
	case f.network != "":
		entry, err := networks.Find(f.network)
		if err != nil {
			return nil, usagef("--pcep-network: %w", err)
		}
		return entry, nil
	case len(all) == 0:
		return nil, usagef("--pcep needs a network, as in 'routeproof serve NETWORK --pcep %s'", f.address)
	case len(all) > 1:
		return nil, usagef("--pcep serves one network; choose it, as in --pcep-network %s", all[0].Name)
	default:
		return all[0], nil
	}
}

// addPeers reads a list of addresses and prefixes. The flag may repeat.
func (f *pcepFlags) addPeers(list string) error {
	for text := range strings.SplitSeq(list, ",") {
		text = strings.TrimSpace(text)
		prefix, err := netip.ParsePrefix(text)
		if addr, fault := netip.ParseAddr(text); fault == nil {
			prefix, err = addr.Unmap().Prefix(addr.Unmap().BitLen())
		}
		if err != nil {
			return fmt.Errorf("%q is not an IP address or prefix; write one such as 192.0.2.1 or 192.0.2.0/24", text)
		}
		f.config.Peers = append(f.config.Peers, prefix)
	}
	return nil
}

// parseDisjointness reads what --disjoint reads.
func parseDisjointness(text string) (network.Disjointness, error) {
	fields := network.Fields()
	var d network.Demand
	err := fields[slices.IndexFunc(fields, func(f network.Field) bool { return f.Name == "disjoint" })].Set(&d, strings.Split(text, ",")...)
	return d.Disjoint | network.LinkDisjoint, err
}

func parseSetSize(text string) (int, error) {
	n, err := flagtext.Positive(text)
	if n > network.MaxPaths {
		return 0, fmt.Errorf("%d is more than the %d paths that a set may have", n, network.MaxPaths)
	}
	return n, err
}
