package embedded

import (
	"fmt"
	"net"
	"os"

	"github.com/alicebob/miniredis/v2"
)

// redisHost serves Redis on a private socket while it holds the lock.
type redisHost struct {
	lockPath, socket string

	lock     *os.File
	listener net.Listener
	server   *miniredis.Miniredis
	accepted chan struct{} // closes when no more connections will be
}

// takeOver starts Redis in this process, unless some process already runs it.
func (r *redisHost) takeOver() (err error) {
	if r.listener != nil {
		return nil
	}
	if r.lock == nil {
		if r.lock, err = os.OpenFile(r.lockPath, os.O_CREATE|os.O_RDWR, 0o600); err != nil {
			return err
		}
	}
	if !tryLock(r.lock) {
		return nil
	}
	server := miniredis.NewMiniRedis()
	server.ClockTTL(true)
	// Dialling starts the server without the TCP port that Start would open to every local user.
	first, err := server.Dial()
	if err != nil {
		return fmt.Errorf("start the embedded Redis: %w", err)
	}
	_ = first.Close()
	_ = os.Remove(r.socket) // left by a host that was killed
	listener, err := net.Listen("unix", r.socket)
	if err != nil {
		server.Close()
		return fmt.Errorf("start the embedded Redis: %w", err)
	}
	r.listener, r.server, r.accepted = listener, server, make(chan struct{})
	go func() {
		defer close(r.accepted)
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			server.Server().ServeConn(conn)
		}
	}()
	return nil
}

func (r *redisHost) stop() {
	if r.listener != nil {
		_ = r.listener.Close()
		<-r.accepted
		r.server.Close()
	}
	if r.lock != nil {
		_ = r.lock.Close()
	}
}
