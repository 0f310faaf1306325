package cli

import (
	"context"
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/bgpls"
	"github.com/routeproof/routeproof/internal/base/flagtext"
	"github.com/routeproof/routeproof/network"
)

// liveName is that of the network which BGP-LS gives.
const liveName = "bgp-ls"

// bgpFlags are the settings of the live network.
type bgpFlags struct{ bgpls.Config }

func (f *bgpFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Var(&textValue{set: f.addPeers}, "bgp-ls", "also serve the network "+liveName+", live from the BGP-LS speakers at these `addresses`")
	flags.Var(parsed(&f.AS, parseAS), "bgp-as", "with --bgp-ls, our own AS `number` (default that of each peer)")
	flags.Var(parsed(&f.ID, parseBGPID), "bgp-id", "with --bgp-ls, our BGP identifier (default the IPv4 `address` from which a session starts)")
}

func (f *bgpFlags) addPeers(list string) error {
	for _, text := range flagtext.List(list) {
		peer, err := netip.ParseAddrPort(text)
		if addr, fault := netip.ParseAddr(strings.Trim(text, "[]")); fault == nil {
			peer, err = netip.AddrPortFrom(addr, bgpls.Port), nil
		}
		if err != nil {
			return fmt.Errorf("%q is not an IP address; write one such as 192.0.2.1 or 192.0.2.1:%d", text, bgpls.Port)
		}
		if !slices.Contains(f.Peers, peer) {
			f.Peers = append(f.Peers, peer)
		}
	}
	return nil
}

func parseAS(text string) (uint32, error) {
	number, err := strconv.ParseUint(text, 10, 32)
	if err != nil || number == 0 {
		return 0, fmt.Errorf("%q is not an AS number; write one such as 64512", text)
	}
	return uint32(number), nil
}

func parseBGPID(text string) (netip.Addr, error) {
	id, err := netip.ParseAddr(text)
	if err != nil || !id.Is4() || id.IsUnspecified() {
		return id, fmt.Errorf("%q is not a BGP identifier; write an IPv4 address such as 192.0.2.100", text)
	}
	return id, nil
}

// start follows the live network, if one is asked for, and waits for its first version or the end of ctx.
func (f *bgpFlags) start(ctx context.Context, s *station) (stop func(), err error) {
	switch overIPv6 := slices.ContainsFunc(f.Peers, func(p netip.AddrPort) bool { return !p.Addr().Unmap().Is4() }); {
	case len(f.Peers) == 0 && (f.AS != 0 || f.ID.IsValid()):
		return nil, usagef("--bgp-as and --bgp-id need --bgp-ls, as in --bgp-ls 192.0.2.1")
	case len(f.Peers) == 0:
		return func() {}, nil
	case overIPv6 && !f.ID.IsValid():
		return nil, usagef("--bgp-ls over IPv6 needs an identifier, as in --bgp-id 192.0.2.100")
	}
	publish, err := s.networks.AddLive(liveName, s.metrics)
	if err != nil {
		return nil, err
	}
	ready := make(chan struct{})
	markReady := sync.OnceFunc(func() { close(ready) })
	f.Name, f.Log, f.Publish = liveName, s.log, func(net *network.Network) {
		publish(net)
		markReady()
	}
	ctx, cancel := context.WithCancel(ctx)
	var following sync.WaitGroup
	following.Go(func() { bgpls.Follow(ctx, f.Config) })
	s.log.Info("waiting for the first topology over bgp-ls")
	select {
	case <-ready:
	case <-ctx.Done():
	}
	return func() {
		cancel()
		following.Wait()
	}, nil
}
