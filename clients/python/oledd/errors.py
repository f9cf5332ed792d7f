"""The exceptions. The text of each is one line that is safe to print."""


class Error(Exception):
    """The base of all that this package raises, apart from TypeError and ValueError."""

    def __str__(self) -> str:
        return "".join(c if c.isprintable() else "?" for c in super().__str__())


class ConfigError(Error, ValueError):
    """The address, the token or the file of certificates cannot be used."""


class Disconnected(Error, ConnectionError):
    """There is no connection to the daemon."""


class Unreachable(Disconnected):
    """A connection could not be made, or the daemon's certificate is not trusted."""


class ConnectionLost(Disconnected):
    """The connection has ended. A request that was under way may have been carried out."""


class Timeout(Disconnected):
    """The daemon did not answer in time, so the connection was closed."""


class ProtocolError(Disconnected):
    """The peer does not speak the protocol."""


class Refused(Error):
    """The daemon said no, and changed nothing. `code` is the protocol's word for the cause."""

    code = ""


class BadRequest(Refused, ValueError):
    """A field or a frame is wrong."""


class NoLayer(Refused):
    """The client has no layer of that name."""


class Denied(Refused):
    """The client lacks a token, a right, or permission to open the socket."""

    code = "denied"


class Unsupported(Refused):
    """The chip lacks that setting."""


class LimitReached(Refused):
    """One of the daemon's limits would be passed."""


_BY_CODE: dict[str, type[Refused]] = {
    "bad-json": BadRequest, "unknown-op": BadRequest, "bad-field": BadRequest,
    "bad-frame": BadRequest, "no-layer": NoLayer, "denied": Denied, "unsupported": Unsupported,
    "limit": LimitReached,
}


def refusal(code: str, message: str) -> Refused:
    error = _BY_CODE.get(code, Refused)(message)
    error.code = code
    return error
