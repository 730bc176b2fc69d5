"""The address at which the dashboard serves Plotly's script, so that no page loads it from the internet."""

import functools
import gzip
from importlib.metadata import version

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from relcore.charts.theme import plotly_script

_FILE = "relcore-plotly.js"
ADDRESS = f"{_FILE}?v={version('plotly')}"  # from any page


@functools.cache
def _packed() -> bytes:
    return gzip.compress(plotly_script().encode(), 3)


def _serve(request: Request) -> Response:
    headers = {"Cache-Control": "public, max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    if "gzip" not in request.headers.get("accept-encoding", ""):
        return Response(plotly_script(), headers=headers, media_type="text/javascript")
    return Response(_packed(), headers=headers | {"Content-Encoding": "gzip"}, media_type="text/javascript")


ROUTE = Route(f"/{{base:path}}{_FILE}", _serve)  # under any base path
