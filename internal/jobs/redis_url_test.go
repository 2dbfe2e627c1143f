package jobs

import (
	"fmt"
	"strings"
	"testing"
)

func TestRedisURLsKeepTheirParts(t *testing.T) {
	for url, want := range map[string]string{
		"rediss://ana:secret@cache.invalid:6380/3": "tcp cache.invalid:6380 ana secret 3 true",
		"redis-socket://:secret@/absent/r?db=2":    "unix /absent/r  secret 2 false",
	} {
		queue, err := OpenQueue(url)
		if err != nil {
			t.Fatal(err)
		}
		defer queue.Close()
		o := queue.redis.Options()
		if got := fmt.Sprintf("%s %s %s %s %d %t", o.Network, o.Addr, o.Username, o.Password, o.DB,
			o.TLSConfig != nil); got != want {
			t.Errorf("%s gave %q, want %q", url, got, want)
		}
	}
}

func TestSentinelURLsOfBothLibrariesAreRead(t *testing.T) {
	for url, want := range map[string]string{
		"redis://a:1/2?master_name=m&addr=b:2&password=p": `[a:1 b:2] m "" "p" 2`,
		"redis://:s%2C@a:1,b:2,c?master=m":                `[a:1 b:2 c:26379] m "s," "" 0`,
		"redis://[::1],[::2]:7?master=m":                  `[[::1]:26379 [::2]:7] m "" "" 0`,
	} {
		o, err := sentinelOptions(url)
		if err != nil {
			t.Fatalf("%s: %v", url, err)
		}
		if got := fmt.Sprintf("%v %s %q %q %d", o.SentinelAddrs, o.MasterName, o.SentinelPassword, o.Password,
			o.DB); got != want {
			t.Errorf("%s gave %s, want %s", url, got, want)
		}
	}
}

func TestBadRedisURLsAreRefusedWithoutTheirPassword(t *testing.T) {
	for url, want := range map[string]string{
		"redis://ana:hunter2%zz@host":                                            "malformed",
		"http://ana:hunter2@host":                                                "malformed",
		"redis-sentinel://ana:hunter2@host?nonsense=1":                           "malformed",
		"redis-sentinel://ana:hunter2@host":                                      "names no master",
		"redis-sentinel://ana:hunter2@host?master=m&route_randomly=true":         "take route_randomly",
		"rediss-sentinel://ana:hunter2@host?master_name=m&route_by_latency=true": "route_by_latency",
	} {
		if _, err := OpenQueue(url); err == nil || !strings.Contains(err.Error(), want) ||
			strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s gave %v", url, err)
		}
	}
}

func FuzzRedisURL(f *testing.F) {
	f.Add("redis-sentinel://:p@a:1,b/0?master=m")
	f.Add("redis-socket:///r?db=1")
	f.Fuzz(func(t *testing.T, url string) {
		if connect, err := parseRedisURL(url); (err == nil) == (connect == nil) {
			t.Fatalf("%q gave %v", url, err)
		}
	})
}
