package webhook

import (
	"net/netip"
	"strings"
	"testing"
)

// These tests only compare addresses. None is dialled or resolved.

func TestGuardPermitsOnlyPublicAddresses(t *testing.T) {
	for want, addresses := range map[bool]string{
		true: "1.2.3.4 9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 172.15.255.255 172.32.0.0 223.255.255.255 2600::1 2a00:1::1",
		false: `0.0.0.0 0.1.2.3 10.0.0.1 100.64.0.0 100.127.255.255 127.0.0.1 127.255.0.9 169.254.0.7 172.16.0.0 172.31.255.255
			192.0.0.8 192.168.1.1 198.19.0.1 224.0.0.1 255.255.255.255 :: ::1 fe80::1 fe80::1%eth0 fc00::1 fd12::1 fec0::1 ff02::1
			::ffff:10.0.0.1 ::ffff:127.0.0.1 ::ffff:1.2.3.4 ::10.0.0.1 64:ff9b::a00:1 64:ff9b:1::1 2002:a00:1:: 2001::1 2001:db8::1%eth0`,
	} {
		for address := range strings.FieldsSeq(addresses) {
			if got := (Guard{}).Permits(netip.MustParseAddr(address)); got != want {
				t.Errorf("Permits(%s) = %v", address, got)
			}
		}
	}
	if (Guard{}).Permits(netip.Addr{}) {
		t.Error("the zero address is permitted")
	}
}

func TestGuardOpensOnlyWhatIsAllowed(t *testing.T) {
	guard := Guard{Allowed: []netip.Prefix{netip.MustParsePrefix("10.20.0.0/16")}}
	for address, want := range map[string]bool{"10.20.3.4": true, "::ffff:10.20.3.4": true, "1.2.3.4": true, "10.21.0.1": false, "127.0.0.1": false} {
		if got := guard.Permits(netip.MustParseAddr(address)); got != want {
			t.Errorf("Permits(%s) = %v", address, got)
		}
	}
}

func TestCheckURL(t *testing.T) {
	for text, want := range map[string]bool{
		"https://planner.example/hooks?token=1": true, "http://user:word@planner.example:8443": true, "http://[2600::1]/": true,
		"": false, "planner.example/hooks": false, "ftp://planner.example": false, "https://": false, "https://a.example:70000": false,
		"https://a.example/\x00": false, "https://a.example/\xff": false, "https://a.example/" + strings.Repeat("x", maxURLBytes): false,
		"http://10.0.0.1/": false, "http://[::1]:80/": false, "http://[fe80::1%25eth0]/": false,
	} {
		if err := (Guard{}).CheckURL(text); (err == nil) != want {
			t.Errorf("CheckURL(%.50q) = %v", text, err)
		}
	}
}
