"""Where the daemon is and how to get in: from the caller, else from the environment."""

from __future__ import annotations

import errno
import os
import re
import socket
import ssl

from .errors import ConfigError, Denied, Error, Unreachable

DEFAULT_ADDRESS = "unix:/run/oledd/oledd.sock"

_UNIX = re.compile(r"unix:([^\0]+)", re.IGNORECASE)
_NETWORK = re.compile(r"(tcp|tls):(?:\[([^][\0]+)\]|([^][:\0]+)):([0-9]{1,5})", re.IGNORECASE)

# A daemon whose machine has restarted sends no word. These find that out within seconds.
_KEEPALIVE = {"TCP_KEEPIDLE": 4, "TCP_KEEPINTVL": 4, "TCP_KEEPCNT": 3}


def _checked_token(text: str, source: object) -> str:
    """No error quotes `text`."""
    if not re.fullmatch(r"[!-~]{1,255}", text.strip()):
        raise ConfigError(f"{source}: expected the token alone, without its name: "
                          "up to 255 printable ASCII characters")
    return text.strip()


def _read_token(path: str | os.PathLike[str]) -> str:
    try:
        with open(path, encoding="utf-8-sig", errors="replace") as file:
            lines = [line.strip() for line in file.read(1 << 16).splitlines()]
    except OSError as error:
        may_be_token = (error.errno in (errno.ENOENT, errno.ENAMETOOLONG)
                        and not os.fspath(path).startswith(("/", ".", "~")))
        name = "the named file (give a file's path, not the token)" if may_be_token else path
        raise ConfigError(f"cannot read the token in {name}: {error.strerror}") from None
    return _checked_token(next((line for line in lines if line and line[0] not in "#;"), ""), path)


def _find_token(token: str | None, path: str | os.PathLike[str] | None) -> str | None:
    if token is not None:
        return _checked_token(token, "token")
    if path is None and os.environ.get("OLEDD_TOKEN"):
        return _checked_token(os.environ["OLEDD_TOKEN"], "OLEDD_TOKEN")
    path = path or os.environ.get("OLEDD_TOKEN_FILE")
    return _read_token(path) if path else None


def _tls_context(ca_file: str | os.PathLike[str] | None) -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)  # checks the certificate and the host
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    try:
        if ca_file:
            context.load_verify_locations(ca_file)
        else:
            context.load_default_certs()
    except OSError as error:
        raise ConfigError(f"cannot read certificates in {ca_file}: {error.strerror}") from None
    return context


class Endpoint:
    def __init__(self, address: str | None, token: str | None,
                 token_file: str | os.PathLike[str] | None,
                 ca_file: str | os.PathLike[str] | None) -> None:
        self.address = address or os.environ.get("OLEDD_ADDRESS") or DEFAULT_ADDRESS
        self.token: str | None = None
        self._path = ""
        self._tls: ssl.SSLContext | None = None
        if match := _UNIX.fullmatch(self.address):
            self._path = match[1]
        elif (match := _NETWORK.fullmatch(self.address)) and int(match[4]) <= 65535:
            self._host, self._port = match[2] or match[3], int(match[4])
            self.token = _find_token(token, token_file)
            if match[1].lower() == "tls":
                self._tls = _tls_context(ca_file or os.environ.get("OLEDD_CA_FILE"))
        else:
            raise ConfigError(f'"{self.address}" is not unix:PATH, tcp:HOST:PORT or tls:HOST:PORT')

    def open(self, timeout: float) -> socket.socket:
        try:
            return self._open_unix(timeout) if self._path else self._open_network(timeout)
        except OSError as error:
            raise self._explain(error) from None
        except UnicodeError:
            raise ConfigError(f'"{self.address}" has no valid host name') from None

    def _open_unix(self, timeout: float) -> socket.socket:
        with socket.socket(socket.AF_UNIX) as attempt:
            attempt.settimeout(timeout)
            attempt.connect(self._path)
            return attempt.dup()

    def _open_network(self, timeout: float) -> socket.socket:
        stream = socket.create_connection((self._host, self._port), timeout)
        stream.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        stream.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        for option, value in _KEEPALIVE.items():
            if hasattr(socket, option):
                stream.setsockopt(socket.IPPROTO_TCP, getattr(socket, option), value)
        return self._tls.wrap_socket(stream, server_hostname=self._host) if self._tls else stream

    def _explain(self, error: OSError) -> Error:
        text = f"cannot connect to {self.address}: "
        if isinstance(error, ssl.SSLCertVerificationError):
            return Unreachable(f"{text}{error.verify_message.rstrip('.')}. The certificate must "
                               "name this host, and be in ca_file or $OLEDD_CA_FILE")
        if isinstance(error, ssl.SSLError):
            return Unreachable(f"{text}the TLS handshake failed. Is this a tls: listener?")
        text += error.strerror or str(error)
        if isinstance(error, PermissionError) and self._path:
            return Denied(f"{text}. Join the socket's group, usually oledd, and log in again")
        if isinstance(error, (FileNotFoundError, ConnectionRefusedError)):
            return Unreachable(f"{text}. Is oledd running? See systemctl status oledd")
        return Unreachable(text)
