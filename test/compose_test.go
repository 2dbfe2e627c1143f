package test

import (
	"os"
	"strings"
	"testing"

	"github.com/compose-spec/compose-go/v2/cli"
)

func TestTheComposeFileIsValidAndPrivate(t *testing.T) {
	t.Parallel()
	options, err := cli.NewProjectOptions([]string{"../docker-compose.yml"})
	check(t, err)
	project, err := options.LoadProject(t.Context())
	check(t, err)
	if names := strings.Join(project.ServiceNames(), " "); names != "api migrate postgres redis worker" {
		t.Fatalf("the services are %s", names)
	}
	sh := newShell(t)
	for name, service := range project.Services {
		for _, port := range service.Ports {
			if port.HostIP != "127.0.0.1" || name == "worker" {
				t.Errorf("%s publishes %+v", name, port)
			}
		}
		if service.HealthCheck == nil && name != "migrate" {
			t.Errorf("%s has no health check", name)
		}
		if service.Build == nil && len(service.Volumes) == 0 {
			t.Errorf("%s has no volume", name)
		}
		if service.Build != nil {
			// Naming only Redis stops a program after it has accepted its flags, before it connects or listens.
			expectText(t, sh.with("ASSIGNQ_REDIS_URL=unix:///nowhere").try("", service.Command...).stderr, "is set without")
		}
	}
	expectText(t, strings.Join(project.Services["redis"].Command, " "), "--appendonly yes --maxmemory-policy noeviction")
	dockerfile, err := os.ReadFile("../Dockerfile")
	check(t, err)
	expectText(t, string(dockerfile), "\nUSER 10001\n")
}
