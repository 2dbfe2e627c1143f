package cli

import (
	"context"
	"fmt"
	"net/netip"
	"sync"

	"assignq/internal/store"
	"assignq/internal/webhook"
)

// WebhookFlags say where this process may send webhooks.
type WebhookFlags struct {
	WebhookAllow []network `group:"Webhooks" env:"ASSIGNQ_WEBHOOK_ALLOW" placeholder:"NETWORK" help:"Private addresses or networks that webhooks sent by this process may reach, such as 127.0.0.1,10.20.0.0/16."`
}

func (f *WebhookFlags) guard() (guard webhook.Guard) {
	for _, allowed := range f.WebhookAllow {
		guard.Allowed = append(guard.Allowed, allowed.Prefix)
	}
	return guard
}

// standIn sends, until stop is called, the webhooks that no api process takes.
func (f *WebhookFlags) standIn(ctx context.Context, s *servers) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	running.Go(func() { webhook.StandIn(ctx, s.Store, f.guard(), s.Log) })
	return func() {
		cancel()
		running.Wait()
	}
}

// attend sends the webhooks of a batch that this process solves, as no other may be running.
func (f *WebhookFlags) attend(ctx context.Context, s *servers, batch *store.Batch) (finish func()) {
	if batch.WebhookURL == "" {
		return func() {}
	}
	return webhook.Attend(ctx, s.Store, f.guard(), s.Log, batch.ID)
}

// webhookURL is the value of --webhook. Whoever sends to it judges its address.
type webhookURL string

func (u *webhookURL) UnmarshalText(text []byte) error {
	*u = webhookURL(text)
	_, err := webhook.HostOf(string(text))
	return err
}

type network struct{ netip.Prefix }

func (n *network) UnmarshalText(text []byte) (err error) {
	if address, err := netip.ParseAddr(string(text)); err == nil {
		n.Prefix = netip.PrefixFrom(address.Unmap(), address.Unmap().BitLen())
		return nil
	}
	if n.Prefix, err = netip.ParsePrefix(string(text)); err != nil {
		return fmt.Errorf("%q is not an address or a network: write 127.0.0.1 or 10.20.0.0/16", text)
	}
	return nil
}
