"""Serve the built book, to this machine only."""

import argparse
import contextlib
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from tollbook.paths import HTML

# Without this a browser would keep a chapter for hours after the book is built again.
_FRESH = ("Cache-Control", "no-cache")


def server(folder: Path, port: int = 0, header: tuple[str, str] = _FRESH) -> ThreadingHTTPServer:
    """Return a server for the files in `folder`, which adds `header` to each answer."""

    class Handler(SimpleHTTPRequestHandler):
        def end_headers(self) -> None:
            self.send_header(*header)
            super().end_headers()

        def log_message(self, *_: object) -> None:
            pass

    return ThreadingHTTPServer(("127.0.0.1", port), partial(Handler, directory=folder))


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
