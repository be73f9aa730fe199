"""A loopback stand-in for FRED's `fredgraph.csv`, with the faults of the real one."""

import os
import threading
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from unittest import mock
from urllib.parse import parse_qs, urlsplit

ERROR_PAGE = b"<!DOCTYPE html><html><body>Something went wrong.</body></html>"


@dataclass
class FredServer:
    series: dict
    """The CSV text of each id. Any other id gets a 404."""
    faults: list = field(default_factory=list)
    """Served first, one to a request: an HTTP status, "error page", "cut off" or "stall"."""
    requests: list = field(default_factory=list)
    """The ids asked for, in order."""
    url: str = ""


def fred_csv(series_id, series, date_column="observation_date", missing=""):
    """A pandas Series with a PeriodIndex, as FRED would send it."""
    frame = series.to_timestamp().rename(series_id).rename_axis(date_column)
    return frame.to_csv(na_rep=missing, lineterminator="\n")


@contextmanager
def fred_server(series):
    """Serve `series`, a mapping of ids to CSV text.

    Meanwhile IRFBANDS_FRED_URL points at the server, in this process and those that it starts.
    """
    state, closing = FredServer(dict(series)), threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            series_id = parse_qs(urlsplit(self.path).query)["id"][0]
            state.requests.append(series_id)
            fault = state.faults.pop(0) if state.faults else None
            if fault == "stall":
                closing.wait()
            elif isinstance(fault, int) or fault == "error page":
                self.answer(200 if fault == "error page" else fault, ERROR_PAGE)
            elif series_id not in state.series:
                self.answer(404, ERROR_PAGE)
            else:
                self.answer(200, state.series[series_id].encode(), cut_off=fault == "cut off")

        def answer(self, status, body, cut_off=False):
            self.send_response(status)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body[:-2] if cut_off else body)

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        state.url = f"http://127.0.0.1:{server.server_port}/graph/fredgraph.csv"
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        try:
            with mock.patch.dict(os.environ, IRFBANDS_FRED_URL=state.url, no_proxy="127.0.0.1"):
                yield state
        finally:
            closing.set()
            server.shutdown()
            thread.join()
