"""Bad input gets an error that names its cause; nothing changes, and the connection goes on."""

import pytest

from harness import GREY8, REPORT, frame, line

RECT = {"type": "rect", "x": 0, "y": 0, "width": 8, "height": 8}
LINE_LIMIT = 256 * 1024

# The input, the error's code, and what its message must say.
BAD_LINES = [
    (b"hello\n", "bad-json", "hello"),
    (b'{"op":"status"\n', "bad-json", "one line"),
    (b'{"op":"status","op":"hello"}\n', "bad-json", "duplicate"),
    (b'{"op":"text","text":"caf\xe9"}\n', "bad-json", "UTF-8"),
    ('{"op":"status"}\r\n'.encode("utf-16"), "bad-json", "UTF-16"),
    (b"[]\n", "bad-json", "object"),
    (b'{"op":"draw","items":' + b"[" * 32 + b"]" * 32 + b"}\n", "limit", "32"),
]
BAD_REQUESTS = [
    (b'{"id":7}\n', "bad-field", "op"),
    (line("paint", id=7), "unknown-op", "paint", "draw"),
    (line("status", id=7, verbose=True), "bad-field", "verbose"),
    (line("layer", id=7, name="a", x=1, colour=1), "bad-field", "colour", "priority"),
    (line("layer", id=7, name="a", x=1, priority="urgent"), "bad-field",
     'priority: "urgent" is not background, normal or alert'),
    (line("layer", id=7, name="a", x="1"), "bad-field", 'x: "1"', "whole number"),
    (line("layer", id=7, name="a", y=1.5), "bad-field", "y: 1.5", "whole number"),
    (line("layer", id=7, name="a", x=10**30), "bad-field", "x: 1e+30", " to "),
    (line("layer", id=7, name="a", width=0), "bad-field", "width: 0", "from 1"),
    (line("layer", id=7, name="b", ttl=-1), "bad-field", "ttl: -1"),
    (line("layer", id=7, name="n" * 64), "bad-field", "name:", "63"),
    (line("text", id=7, name="a"), "bad-field", "text:"),
    (line("text", id=7, name="b", text="x", keep="yes"), "bad-field", "keep:", "true or false"),
    (line("draw", id=7, layer="b", items=[]), "no-layer", "b"),
    (line("draw", id=7, layer="a", items=[RECT, {"type": "star"}]), "bad-field",
     "items[1].type", "star", "line"),
    (line("draw", id=7, layer="a", items=[RECT, 5]), "bad-field", "items[1]", "object"),
    (line("remove", id=7, layer="a", now=True), "bad-field", "now"),
    (line("set", id=7, invert=True, contrast=256), "bad-field", "contrast", "255"),
    (line("subscribe", id=7, events=["frame", "rain"]), "bad-field", "events", "rain", "shown"),
    (frame(b"\xff" * 7, 8, 8, id=7, handle=1), "bad-frame", "length: 7", "8 bytes"),
    (frame(b"\xff" * 8, 8, 8, id=7, format=9), "bad-frame", "format: 9"),
    (frame(b"\xff" * 8, 8, 8, id=7, flags=8), "bad-frame", "flags: 8"),
    (frame(b"\xff" * 8, 8, 8, id=7, x=121), "bad-frame", "121", "128"),
    (frame(b"\xff" * 8, 8, 8, id=7, handle=999), "no-layer", "999"),
]


def test_bad_input_changes_nothing(client):
    client.show("text", name="a", text="steady", x=0, y=0, width=100, height=20)
    before = client.screenshot(), client.ok("status")["layers"]
    for case in BAD_LINES + BAD_REQUESTS:
        data, code, *words = case
        client.send(data)
        reply = client.reply()
        assert (reply["ok"], reply["error"]["code"]) == (False, code), data
        assert reply.get("id") == (7 if case in BAD_REQUESTS else None), data
        assert all(word in reply["error"]["message"] for word in words), reply
        assert (client.screenshot(), client.ok("status")["layers"]) == before, data


def test_messages_may_be_split_anywhere(connect):
    client, other = connect(), connect()
    stream = (b'\xef\xbb\xbf{"op":"layer","name":"\xc3\xa9","id":1}\r\n\r\n \n'
              + frame(b"\n\xfb", 8, 2, flags=REPORT, id=2) + b'\n{"op":"hello","id":3}\n')
    for byte in stream:
        client.send(bytes([byte]))
        other.ok("hello")  # gives the daemon time to read the byte alone
    assert [(r["id"], r["ok"]) for r in (client.reply(), client.reply())] == [(1, True), (3, True)]
    assert client.report()["id"] == 2
    assert client.screenshot() == {(4, 0), (6, 0)} | {(x, 1) for x in range(8) if x != 5}


def test_the_longest_line_passes_and_a_longer_one_is_refused_at_once(client):
    client.send(b'{"op":"hello"}'.ljust(LINE_LIMIT) + b"\r\n")
    assert client.reply()["ok"]
    client.send(b'{"op":"hello"}'.ljust(LINE_LIMIT + 1))
    error = client.reply()["error"]
    assert error["code"] == "limit" and "256 KiB" in error["message"]
    client.send(b"x" * (4 << 20) + b"\n")
    client.ok("hello")


def test_an_oversized_frame_is_refused_by_its_header(client):
    client.send(frame(b"", 1024, 1025, format=GREY8, length=1024 * 1025, id=3))
    reply = client.reply()
    assert (reply["id"], reply["error"]["code"]) == (3, "limit")
    client.send(bytes(1024 * 1025))
    client.ok("hello")


@pytest.mark.parametrize("field, value", [("version", 2), ("length", 0xFFFFFFFF)])
def test_a_header_that_cannot_be_skipped_ends_the_connection(client, field, value):
    client.send(frame(b"", 8, 8, id=3, **{field: value}))
    [reply] = client.read_to_end()
    assert reply["id"] == 3 and reply["error"]["message"].startswith(f"{field}: {value}")


def test_half_a_frame_is_an_error_and_is_not_shown(connect):
    client = connect()
    client.send(frame(b"\xff" * 1024, 128, 64, id=3)[:-1])
    [reply] = client.finish()
    assert (reply["id"], reply["error"]["code"]) == (3, "bad-frame")
    assert connect().screenshot() == set()


@pytest.mark.parametrize("request_line, message", [
    (b'{"op":"text","txt":"a"}', "txt: unknown field; did you mean text?"),
    (b'{"opp":"status"}', "opp: unknown field; did you mean op?"),
    (b'{"op":"draw","layer":0,"items":[{"tpye":"rect"}]}',
     "items[0].tpye: unknown field; did you mean type?"),
])
def test_a_misspelt_required_field_is_named(client, request_line, message):
    client.send(request_line + b"\n")
    assert client.reply()["error"]["message"] == message


def test_a_fatal_error_arrives_despite_unread_input(client):
    client.send(frame(b"", 1, 1, version=9, id=5) + bytes(1 << 20))
    assert [(reply["id"], reply["ok"]) for reply in client.read_to_end()] == [(5, False)]


@pytest.mark.parametrize("path", [b"", b"[" * 100, b"a" * 300_000], ids=["plain", "deep", "long"])
def test_the_body_of_an_http_request_is_not_obeyed(connect, path):
    client = connect()
    client.send(b"POST /" + path + b' HTTP/1.1\r\n\r\n{"op":"text","text":"a","keep":true}\n')
    (reply,) = client.read_to_end()
    assert "HTTP" in reply["error"]["message"]
    assert connect().ok("status")["layers"] == []
