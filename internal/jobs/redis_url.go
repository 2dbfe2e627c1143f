package jobs

import (
	"cmp"
	"errors"
	"net"
	"net/url"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/maintnotifications"
)

// Callers back off by themselves, so an unreachable server should fail fast.
const redisDialTimeout, redisAttempts = 2 * time.Second, 1

// errMalformedURL replaces the parsers' own messages, which may quote the password.
var errMalformedURL = errors.New("the Redis URL is malformed: " +
	"write it as redis://[USER:PASSWORD@]HOST:PORT[/DB], with special characters percent-encoded")

// parseRedisURL reads the forms of go-redis and those of asynq, and returns a maker of clients.
func parseRedisURL(text string) (func() *redis.Client, error) {
	scheme, rest, _ := strings.Cut(text, "://")
	if plain, sentinel := strings.CutSuffix(scheme, "-sentinel"); sentinel {
		options, err := sentinelOptions(plain + "://" + rest)
		if err != nil {
			return nil, err
		}
		return func() *redis.Client { return redis.NewFailoverClient(new(*options)) }, nil
	}
	if scheme == "redis-socket" {
		text = "unix://" + rest
	}
	options, err := redis.ParseURL(text)
	if err != nil {
		return nil, errMalformedURL
	}
	options.DialTimeout = cmp.Or(options.DialTimeout, redisDialTimeout)
	options.MaxRetries = cmp.Or(options.MaxRetries, redisAttempts)
	options.ContextTimeoutEnabled, options.DialerRetries = true, redisAttempts
	options.MaintNotificationsConfig = &maintnotifications.Config{Mode: maintnotifications.ModeDisabled}
	return func() *redis.Client { return redis.NewClient(new(*options)) }, nil
}

func sentinelOptions(text string) (*redis.FailoverOptions, error) {
	u, err := parseHostList(text)
	if err != nil {
		return nil, errMalformedURL
	}
	options, err := redis.ParseFailoverURL(u.String())
	switch {
	case err != nil:
		return nil, errMalformedURL
	case options.MasterName == "":
		return nil, errors.New("the Redis URL names no master: add ?master_name=NAME")
	case options.RouteRandomly || options.RouteByLatency || options.ReplicaOnly:
		return nil, errors.New("a queue needs the master for every command: " +
			"take route_randomly, route_by_latency and replica_only out of the Redis URL")
	}
	if options.TLSConfig != nil {
		options.TLSConfig.ServerName = "" // each host is then checked against its own name, and not the first sentinel's
	}
	options.DialTimeout = cmp.Or(options.DialTimeout, redisDialTimeout)
	options.ContextTimeoutEnabled, options.DialerRetries = true, redisAttempts
	return options, nil
}

// parseHostList rewrites asynq's HOST1,HOST2?master=NAME as go-redis's HOST1?addr=HOST2&master_name=NAME.
func parseHostList(text string) (*url.URL, error) {
	const sentinelPort = "26379"
	scheme, rest, _ := strings.Cut(text, "://")
	end := strings.IndexAny(rest+"/", "/?#")
	start := strings.LastIndex(rest[:end], "@") + 1
	hosts := strings.Split(rest[start:end], ",")
	u, err := url.Parse(scheme + "://" + rest[:start] + hosts[0] + rest[end:])
	if err != nil {
		return nil, err
	}
	query := u.Query()
	for k, host := range hosts {
		if _, _, err := net.SplitHostPort(host); err != nil && (k > 0 || query.Has("master")) {
			host += ":" + sentinelPort
		}
		if k == 0 {
			u.Host = host
		} else {
			query.Add("addr", host)
		}
	}
	if query.Has("master") {
		query.Set("master_name", query.Get("master"))
		query.Del("master")
	}
	u.RawQuery = query.Encode()
	return u, nil
}
