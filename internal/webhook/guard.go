package webhook

import (
	"errors"
	"net/netip"
	"net/url"
	"slices"
	"strconv"
	"syscall"
	"unicode/utf8"
)

const maxURLBytes = 2048

var errRefusedTarget = errors.New("the address is not public, and the operator has not allowed it with --webhook-allow")

// publicIPv6 is all that IANA gives out for global use. Loopback, link-local, unique local,
// multicast and NAT64 addresses lie outside it.
var publicIPv6 = netip.MustParsePrefix("2000::/3")

var notPublic = []netip.Prefix{
	netip.MustParsePrefix("0.0.0.0/8"),       // this host
	netip.MustParsePrefix("10.0.0.0/8"),      // private
	netip.MustParsePrefix("100.64.0.0/10"),   // carrier-grade NAT
	netip.MustParsePrefix("127.0.0.0/8"),     // loopback
	netip.MustParsePrefix("169.254.0.0/16"),  // link-local
	netip.MustParsePrefix("172.16.0.0/12"),   // private
	netip.MustParsePrefix("192.0.0.0/24"),    // protocol assignments
	netip.MustParsePrefix("192.0.2.0/24"),    // documentation
	netip.MustParsePrefix("192.88.99.0/24"),  // 6to4 relays
	netip.MustParsePrefix("192.168.0.0/16"),  // private
	netip.MustParsePrefix("198.18.0.0/15"),   // benchmarking
	netip.MustParsePrefix("198.51.100.0/24"), // documentation
	netip.MustParsePrefix("203.0.113.0/24"),  // documentation
	netip.MustParsePrefix("224.0.0.0/3"),     // multicast, reserved and broadcast
	netip.MustParsePrefix("2001::/23"),       // protocol assignments, Teredo among them
	netip.MustParsePrefix("2001:db8::/32"),   // documentation
	netip.MustParsePrefix("2002::/16"),       // 6to4, which wraps any IPv4 address
	netip.MustParsePrefix("3fff::/20"),       // documentation
}

// Guard keeps webhooks away from addresses that only this machine or its network can reach.
type Guard struct {
	// Allowed lists the networks that the operator has opened all the same.
	Allowed []netip.Prefix
}

// Permits reports whether a webhook may be sent to an address.
func (g Guard) Permits(address netip.Addr) bool {
	mapped := address.Is4In6()
	address = address.WithZone("").Unmap()
	holds := func(network netip.Prefix) bool { return network.Contains(address) }
	if slices.ContainsFunc(g.Allowed, holds) {
		return true
	}
	return !mapped && (address.Is4() || holds(publicIPv6)) && !slices.ContainsFunc(notPublic, holds)
}

// CheckURL refuses a URL that could never be delivered to. It resolves no names, since a name
// can change its address: that check is made as each connection is.
func (g Guard) CheckURL(text string) error {
	host, err := HostOf(text)
	if err != nil {
		return err
	}
	if address, err := netip.ParseAddr(host); err == nil && !g.Permits(address) {
		return errRefusedTarget
	}
	return nil
}

// HostOf returns the host of a webhook's URL, or says what is wrong with its form.
func HostOf(text string) (string, error) {
	target, err := url.Parse(text)
	if err != nil || len(text) > maxURLBytes || !utf8.ValidString(text) ||
		target.Scheme != "http" && target.Scheme != "https" || target.Hostname() == "" {
		return "", errors.New("it must be an http or https URL of at most " + strconv.Itoa(maxURLBytes) + " bytes")
	}
	if port, err := strconv.ParseUint(target.Port(), 10, 16); target.Port() != "" && (err != nil || port == 0) {
		return "", errors.New("its port must be from 1 to 65535")
	}
	return target.Hostname(), nil
}

// control runs once a name is resolved, just before each connection.
func (g Guard) control(_, address string, _ syscall.RawConn) error {
	if target, err := netip.ParseAddrPort(address); err != nil || !g.Permits(target.Addr()) {
		return errRefusedTarget
	}
	return nil
}
