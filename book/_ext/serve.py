"""Serve the built book, to this machine only."""

import argparse
import contextlib
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from tollbook.paths import HTML


class _Handler(SimpleHTTPRequestHandler):
    def end_headers(self) -> None:
        # Otherwise a browser would keep a chapter for hours after the book is built again.
        self.send_header("Cache-Control", "no-cache")
        super().end_headers()

    def log_message(self, *_: object) -> None:
        pass


def server(folder: Path, port: int = 0) -> ThreadingHTTPServer:
    return ThreadingHTTPServer(("127.0.0.1", port), partial(_Handler, directory=folder))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("port", type=int)
    port = parser.parse_args().port
    try:
        book = server(HTML, port)
    except (OSError, OverflowError) as error:
        sys.exit(f"Cannot serve on port {port}: {error}. Choose another: make serve PORT=8001")
    print(f"The book is at http://localhost:{book.server_port}/ until Ctrl+C.", flush=True)
    with book, contextlib.suppress(KeyboardInterrupt):
        book.serve_forever()
