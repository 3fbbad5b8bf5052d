"""A bare client of `pavoc lsp`, for what no editor would send."""

import json
import subprocess
from typing import Any

URI = "untitled:test"


class Client:
    def __init__(self, pavoc: str, *flags: str) -> None:
        self.server = subprocess.Popen([pavoc, "lsp", *flags], stdin=subprocess.PIPE,
                                       stdout=subprocess.PIPE)

    def send_bytes(self, body: bytes) -> None:
        assert self.server.stdin
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def notify(self, method: str, params: Any = None, **more: Any) -> None:
        message = {"jsonrpc": "2.0", "method": method, "params": params, **more}
        self.send_bytes(json.dumps(message).encode())

    def receive(self) -> Any:
        assert self.server.stdout
        header = self.server.stdout.readline() + self.server.stdout.readline()
        if not header:
            raise SystemExit(f"the server ended with status {self.server.wait()}")
        return json.loads(self.server.stdout.read(int(header.split()[1])))

    def reply(self) -> Any:
        """The next result, or the next error's code."""
        while "id" not in (message := self.receive()):
            pass
        return message["error"]["code"] if "error" in message else message["result"]

    def request(self, method: str, params: Any = None) -> Any:
        self.notify(method, params, id=1)
        return self.reply()

    def open(self, text: str, uri: str = URI) -> None:
        self.notify("textDocument/didOpen", {"textDocument": {"uri": uri, "text": text}})

    def ask(self, method: str, line: int = 0, character: int = 0, uri: str = URI) -> Any:
        position = {"line": line, "character": character}
        return self.request(f"textDocument/{method}",
                            {"textDocument": {"uri": uri}, "position": position})

    def stop(self) -> int:
        self.request("shutdown")
        self.notify("exit")
        return self.server.wait()
