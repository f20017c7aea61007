package offboard

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strings"
	"time"
)

// Listen opens an address of the form udp://HOST:PORT. With no host, it is the loopback.
func Listen(address string) (*net.UDPConn, error) {
	rest, isUDP := strings.CutPrefix(address, "udp://")
	host, port, err := net.SplitHostPort(rest)
	if !isUDP || err != nil || port == "" {
		return nil, fmt.Errorf("%q is not an address to listen at, such as udp://127.0.0.1:14540", address)
	}
	local, err := net.ResolveUDPAddr("udp", net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", address, err)
	}
	return net.ListenUDP("udp", local)
}

type packet struct {
	from     netip.AddrPort
	datagram []byte
	err      error
}

// Run flies a session on a socket until it ends, or ctx does, and hands back. The caller then closes the socket.
func Run(ctx context.Context, s *Session, conn *net.UDPConn) *Result {
	const backlog, apart = 256, 10 * time.Millisecond
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	packets := make(chan packet, backlog)
	go read(ctx, conn, packets)

	began, timer := time.Now(), time.NewTimer(0)
	take := func(p packet) {
		if p.err != nil {
			s.end(LinkFailed, p.err.Error())
		}
		s.receive(time.Since(began).Seconds(), p.from, p.datagram)
	}
	// A datagram that cannot be sent is as one that is lost. If that lasts, the autopilot's failsafe acts.
	send := func(datagram []byte) { _, _ = conn.WriteToUDPAddrPort(datagram, s.autopilot.socket) }
	for !s.ended() {
		select {
		case <-ctx.Done():
			s.end(Interrupted, "it was interrupted")
		case <-timer.C:
			if s.opts.Lockstep { // no time has passed
				continue
			}
		case p := <-packets:
			take(p)
		}
		for range count(!s.opts.Lockstep) * len(packets) { // a step should have the newest state
			take(<-packets)
		}
		timer.Reset(time.Duration(s.tick(ctx, time.Since(began).Seconds()) * float64(time.Second)))
		for _, datagram := range s.autopilot.outbox {
			send(datagram)
		}
		s.autopilot.outbox = nil
	}
	for _, datagram := range s.handBack() {
		send(datagram)
		time.Sleep(apart)
	}
	return s.result()
}

func read(ctx context.Context, conn *net.UDPConn, packets chan<- packet) {
	buffer := make([]byte, 1<<16)
	for {
		size, from, err := conn.ReadFromUDPAddrPort(buffer)
		select {
		case packets <- packet{netip.AddrPortFrom(from.Addr().Unmap(), from.Port()), slices.Clone(buffer[:max(size, 0)]), err}:
		case <-ctx.Done():
			return
		}
		if err != nil {
			return
		}
	}
}
