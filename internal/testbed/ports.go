package testbed

import (
	"fmt"
	"math/rand/v2"
	"net"
	"sync"
)

// Ports come from below the range that systems hand out by themselves, where any new listener
// or connection could take one while its server is down.
const firstPort, portCount = 28_100, 4_600

// reservations are UDP sockets, which keep other tests off the TCP ports of the same numbers.
var reservations struct {
	sync.Mutex
	sockets []net.PacketConn
}

// FreeAddress returns a loopback address on which nothing listens, and which no other caller
// gets while this process lives.
func FreeAddress() (address string, err error) {
	for _, offset := range rand.Perm(portCount) {
		address = fmt.Sprint("127.0.0.1:", firstPort+offset)
		if err = reserve(address); err == nil {
			return address, nil
		}
	}
	return "", fmt.Errorf("find a free port: %w", err)
}

func reserve(address string) error {
	socket, err := net.ListenPacket("udp", address)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		_ = socket.Close()
		return err
	}
	reservations.Lock()
	defer reservations.Unlock()
	reservations.sockets = append(reservations.sockets, socket)
	return listener.Close()
}
