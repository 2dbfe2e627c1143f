package test

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"net"
	"os/exec"
	"strings"
	"testing"
	"time"

	"assignq/internal/testbed"
)

func freePort(t *testing.T) string {
	address, err := testbed.FreeAddress()
	check(t, err)
	_, port, _ := net.SplitHostPort(address)
	return port
}

func (s shell) startSentinel(t *testing.T, settings, master string) {
	config := fmt.Sprintf("bind 127.0.0.1\n%s\nsentinel monitor main %s 1\n", settings, strings.Replace(master, ":", " ", 1))
	s.launch(exec.Command("redis-server", writeFile(t, "sentinel.conf", config), "--sentinel")).awaitLog(t, "+monitor")
}

func (s shell) expectWorkThrough(redisURL string) {
	s = s.with("ASSIGNQ_REDIS_URL=" + redisURL)
	s.startWorker()
	s.expectWhole(s.feed(problems(3), "enqueue", "-"), 3)
}

func TestRedisIsFoundThroughSentinel(t *testing.T) {
	t.Parallel()
	for name, url := range map[string]string{
		"as go-redis writes it": "redis-sentinel://127.0.0.1:%[1]s/0?master_name=main&addr=127.0.0.1:%[2]s",
		"as asynq writes it":    "redis-sentinel://127.0.0.1:%[2]s,127.0.0.1:%[1]s?master=main",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			bed, sh := onRealServers(t)
			port, deadPort := freePort(t), freePort(t)
			sh.startSentinel(t, "port "+port, bed.Redis.Address)
			sh.expectWorkThrough(fmt.Sprintf(url, port, deadPort))
		})
	}
}

// selfSigned returns a certificate for the template's host, and Redis's settings to serve it.
func selfSigned(t *testing.T, template *x509.Certificate, port string) (certificate, settings string) {
	public, private, err := ed25519.GenerateKey(rand.Reader)
	check(t, err)
	template.NotAfter = time.Now().Add(time.Hour)
	signed, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	check(t, err)
	key, err := x509.MarshalPKCS8PrivateKey(private)
	check(t, err)
	certificate = string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed}))
	both := writeFile(t, "host.pem", certificate+string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})))
	return certificate, fmt.Sprintf("port 0\ntls-port %s\ntls-cert-file %s\ntls-key-file %[2]s\ntls-auth-clients no\n", port, both)
}

func TestSentinelAndMasterMayEachHaveTheirOwnCertificate(t *testing.T) {
	t.Parallel()
	_, sh := onRealServers(t)
	masterPort, sentinelPort := freePort(t), freePort(t)
	master, masterSettings := selfSigned(t, &x509.Certificate{IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}, masterPort)
	sentinel, sentinelSettings := selfSigned(t, &x509.Certificate{DNSNames: []string{"localhost"}}, sentinelPort)
	authorities := writeFile(t, "authorities.pem", master+sentinel)

	config := writeFile(t, "redis.conf", masterSettings+"bind 127.0.0.1\nsave \"\"\ndir "+t.TempDir())
	sh.launch(exec.Command("redis-server", config)).awaitLog(t, "Ready to accept")
	sh.startSentinel(t, sentinelSettings+"tls-replication yes\ntls-ca-cert-file "+authorities, "127.0.0.1:"+masterPort)
	sh.with("SSL_CERT_FILE=" + authorities).expectWorkThrough("rediss-sentinel://localhost:" + sentinelPort + "?master_name=main")
}
