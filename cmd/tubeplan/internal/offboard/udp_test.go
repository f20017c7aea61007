package offboard

import (
	"context"
	"net"
	"testing"
	"time"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
)

func listen(t *testing.T) *net.UDPConn {
	t.Helper()
	conn, err := Listen("udp://:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	if local, _ := conn.LocalAddr().(*net.UDPAddr); !local.IP.IsLoopback() {
		t.Fatalf("with no host, it listens at %s", local)
	}
	return conn
}

func TestOnASocketItOffersSetpointsUntilItIsInterrupted(t *testing.T) {
	t.Parallel()
	ours, theirs, r := listen(t), listen(t), newRig(t)
	r.opts.Stale, r.switchesAfter = 600, 0
	r.run(0)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	done := make(chan *Result, 1)
	go func() { done <- Run(ctx, r.session, ours) }()

	datagram := mavlink.Frame{From: px4Address, Message: r.heartbeat()}.Append(nil)
	datagram = mavlink.Frame{From: px4Address, Message: mavlink.Odometry{TimeUS: 1e6, Q: r.q(), Frame: 1, ChildFrame: 1}}.Append(datagram)
	if _, err := theirs.WriteTo(datagram, ours.LocalAddr()); err != nil {
		t.Fatal(err)
	}
	_ = theirs.SetReadDeadline(time.Now().Add(time.Minute))
	for buffer, stopped := make([]byte, 512), false; !stopped; {
		size, err := theirs.Read(buffer)
		if err != nil {
			t.Fatal(err)
		}
		if r.obey(buffer[:size]); r.setpoints == 3 { // which needs the timer, since no more states come
			interrupt()
		}
		_, stopped = r.received[len(r.received)-1].(mavlink.SetPositionTargetLocalNED)
	}
	if result := <-done; result.Cause != Interrupted || len(result.Steps) > 0 {
		t.Errorf("%+v", result)
	}
}
