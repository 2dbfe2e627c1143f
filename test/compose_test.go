package test

import (
	"net"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"assignq/internal/testbed"

	"github.com/compose-spec/compose-go/v2/cli"
	"github.com/compose-spec/compose-go/v2/types"
)

func composeProject(t *testing.T) *types.Project {
	options, err := cli.NewProjectOptions([]string{"../docker-compose.yml"})
	check(t, err)
	project, err := options.LoadProject(t.Context())
	check(t, err)
	return project
}

func TestTheComposeFileIsValidAndPrivate(t *testing.T) {
	t.Parallel()
	project := composeProject(t)
	if names := strings.Join(project.ServiceNames(), " "); names != "api migrate postgres redis worker" {
		t.Fatalf("the services are %s", names)
	}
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
	}
	expectText(t, strings.Join(project.Services["redis"].Command, " "), "--appendonly yes --maxmemory-policy noeviction")
	dockerfile, err := os.ReadFile("../Dockerfile")
	check(t, err)
	expectText(t, string(dockerfile), "\nUSER 10001\n")
}

// composeOnHost stands in for Docker: it runs services as plain processes, with private addresses for their own.
type composeOnHost struct {
	*testing.T
	project *types.Project
	// addresses maps each address in the file to one on this machine.
	addresses []string
}

// commands returns a service's command and its health check, in its environment. Each copy listens on ports of its own.
func (c *composeOnHost) commands(name string) (command, healthCheck *exec.Cmd) {
	service := c.project.Services[name]
	addresses := slices.Clone(c.addresses)
	for _, port := range []string{":8080", ":9090"} {
		own, err := testbed.FreeAddress()
		check(c, err)
		addresses = append(addresses, "127.0.0.1"+port, own, port, own)
	}
	onHost, sh := strings.NewReplacer(addresses...), newShell(c.T)
	for variable, value := range service.Environment {
		sh = sh.with(variable + "=" + onHost.Replace(*value))
	}
	build := func(words []string) *exec.Cmd {
		command := sh.script(`exec "$0" "$@"`)
		for _, word := range words {
			command.Args = append(command.Args, onHost.Replace(word))
		}
		return command
	}
	if health := service.HealthCheck; health != nil && health.Test[0] == "CMD-SHELL" {
		healthCheck = build([]string{"sh", "-c", health.Test[1]})
	} else if health != nil {
		healthCheck = build(health.Test[1:])
	}
	return build(service.Command), healthCheck
}

func passes(check *exec.Cmd) bool {
	again := exec.Command(check.Path, check.Args[1:]...)
	again.Env = check.Env
	return again.Run() == nil
}

func TestTheComposeServicesRunAsPlainProcesses(t *testing.T) {
	t.Parallel()
	project := composeProject(t)
	var settings []string
	for setting := range slices.Chunk(project.Services["postgres"].Command[1:], 2) {
		settings = append(settings, setting[1])
	}
	postgres, err := testbed.StartPostgres(append(settings, "fsync=off")...)
	check(t, err)
	t.Cleanup(postgres.Close)
	check(t, postgres.Exec("CREATE DATABASE "+*project.Services["postgres"].Environment["POSTGRES_USER"])) // as the image does
	redisAddress, err := testbed.FreeAddress()
	check(t, err)
	_, redisPort, _ := net.SplitHostPort(redisAddress)
	_, postgresPort, _ := net.SplitHostPort(postgres.Address)
	host := composeOnHost{t, project, []string{
		"postgres:5432", postgres.Address, "redis:6379", redisAddress, "redis-cli", "redis-cli -p " + redisPort,
	}}

	_, postgresHealth := host.commands("postgres")
	postgresHealth.Env = append(postgresHealth.Env, "PGPORT="+postgresPort)
	testbed.Await(t, "Postgres to be healthy", func() bool { return passes(postgresHealth) })
	sh := newShell(t, "ASSIGNQ_DATABASE_URL=postgres://assignq@"+postgres.Address+"/assignq")
	for _, name := range []string{"redis", "migrate", "api", "worker", "worker"} {
		command, health := host.commands(name)
		if name == "redis" {
			command.Args = append(command.Args, "--bind", "127.0.0.1", "--port", redisPort)
		}
		if health == nil {
			check(t, command.Run())
			continue
		}
		if passes(health) {
			t.Fatalf("%s is healthy before it has started", name)
		}
		sh.launch(command)
		testbed.Await(t, name+" to be healthy", func() bool { return passes(health) })
	}
	sh.expectWhole(sh.feed(problems(3), "enqueue", "-"), 3)
	testbed.Await(t, "two workers", func() bool { return sh.report("SELECT count(*) FROM live_workers") == "2" })
	expectText(t, sh.report("SELECT max(memory) <= 2^30 FROM live_workers"), "true")
}
