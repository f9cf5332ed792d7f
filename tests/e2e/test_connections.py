"""Order, reports, and clients that leave, stall or do not read."""

import itertools
import socket
import time

import pytest

from harness import HOLD, REPORT, RGB888, box, frame, line


def test_requests_are_answered_in_order_after_a_half_close(client):
    ops = ["hello", "screenshot", "nonsense", "status"] * 10
    client.send(b"".join(line(op, id=i) for i, op in enumerate(ops)).rstrip())
    replies = client.finish()
    assert [(r["id"], r["ok"]) for r in replies] == [(i, i % 4 != 2) for i in range(len(ops))]


def test_a_half_closed_client_gets_its_report(client):
    client.send(line("text", text="bye", report=True, id=5))
    assert [reply["ok"] for reply in client.finish()] == [True]
    assert [(e["event"], e["id"]) for e in client.events] == [("presented", 5)]


def test_what_was_sent_before_closing_is_carried_out(connect):
    client = connect()
    client.send(line("text", text="cron", name="job", keep=True))
    client.close()
    connect().wait_for(bool)


def test_a_good_frame_gets_no_reply(client):
    client.send(frame({(1, 1)}, 8, 8, id=1))
    assert client.finish() == [] and not client.events


def test_each_frame_of_a_burst_gets_exactly_one_report(client):
    client.send(b"".join(frame({(i % 128, i // 128)}, 128, 64, flags=REPORT, id=i)
                         for i in range(200)))
    assert client.finish() == []
    assert sorted(event["id"] for event in client.events) == list(range(200))
    outcomes = {event["id"]: event.get("reason", event["event"]) for event in client.events}
    assert outcomes[199] == "presented"
    assert set(outcomes.values()) == {"presented", "superseded"}


def test_a_client_that_waits_runs_at_the_pace_of_the_panel(client):
    period = 1e9 / client.ok("hello")["panel"]["refresh_hz"]
    start = time.monotonic_ns()
    for x in range(11):
        client.send(frame({(x, 0)}, 128, 64, flags=REPORT, id=x))
        report = client.report()
        assert (report["event"], report["id"]) == ("presented", x)
    assert start + 9 * period < report["time_ns"] <= time.monotonic_ns()


def test_unchanged_hidden_and_removed_content_is_reported_too(client):
    for _ in range(2):
        client.show("text", text="fire", name="alarm", priority="alert")
    client.ok("text", text="calm", name="usual", report=True, id="a")
    assert client.report().items() >= {"event": "dropped", "id": "a", "reason": "hidden"}.items()
    handle = client.ok("layer", name="alarm")["handle"]
    client.send(frame({(0, 0)}, 1, 1, handle=handle, flags=HOLD | REPORT, id=9))
    client.ok("remove", layer="alarm")
    assert client.finish() == []
    assert [(e["event"], e["id"]) for e in client.events] == [("dropped", 9)]


def test_a_refused_request_gets_no_report(client):
    client.send(line("text", text=1, report=True) + frame(b"", 8, 8, flags=REPORT))
    assert [reply["ok"] for reply in client.finish()] == [False, False]
    assert not client.events


def test_two_clients_interleave_1000_updates(daemon):
    def bar(step):
        return box(0, step % 64, 1 + step % 61, 1)

    clients = daemon.connect(), daemon.connect(daemon.tcp_address)
    handles = [client.ok("layer", name="half", x=64 * i, y=0, width=64, height=64)["handle"]
               for i, client in enumerate(clients)]
    for step in range(0, 1000, 2):
        frames = [frame(bar(step + i), 64, 64, handle=handles[i], id=step + i, flags=REPORT)
                  for i in range(2)]
        for piece, i in itertools.product((slice(step), slice(step, None)), range(2)):
            clients[i].send(frames[i][piece])
        if step % 50 == 48:
            for i, client in enumerate(clients):
                ids = sorted(client.report()["id"] for _ in range(25))
                assert ids == list(range(step - 48 + i, step + 2, 2))
            expected = bar(step) | {(x + 64, y) for x, y in bar(step + 1)}
            assert clients[0].screenshot() == expected


@pytest.mark.parametrize("cut", [1, 23, 24, 500])
def test_a_client_that_stalls_delays_nobody(connect, cut):
    slow, other = connect(), connect()
    message = frame(box(0, 0, 128, 64), 128, 64, flags=REPORT)
    slow.send(message[:cut])
    connect().send(b'{"op":"text","text":"never fini')
    other.send(frame({(3, 3)}, 128, 64, flags=REPORT))
    assert other.report()["event"] == "presented"
    assert other.screenshot() == {(3, 3)}
    other.finish()
    slow.send(message[cut:])
    assert slow.report()["event"] == "presented"
    assert slow.screenshot() == box(0, 0, 128, 64)


def test_a_client_that_does_not_read_is_paused_and_loses_nothing(connect):
    deaf, other = connect(), connect()
    request = line("hello", id="x" * 50)
    deaf.socket.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 4096)
    deaf.socket.setblocking(False)
    sent = refusals = 0
    while refusals < 20:  # the daemon turns its loop 20 times and reads none of it
        try:
            sent += deaf.socket.send((request * 100)[sent % len(request):])
            refusals = 0
        except BlockingIOError:
            refusals += 1
        other.ok("hello")
        assert sent < 64 << 20, "the daemon queues replies without bound"
    other.show("text", text="still here")
    deaf.socket.settimeout(other.socket.gettimeout())
    assert sum(reply["ok"] for reply in deaf.finish()) == sent // len(request)


def test_a_subscriber_that_does_not_read_delays_nobody(connect):
    deaf, other = connect(), connect()
    deaf.ok("subscribe", events=["frame"])
    deaf.send(line("screenshot", format="rgb888") * 500)
    for x in range(20):
        other.send(frame({(x, 0)}, 20, 1, format=RGB888, flags=REPORT))
        assert other.report()["event"] == "presented"
    deaf.close()
    assert other.screenshot() == {(19, 0)}
