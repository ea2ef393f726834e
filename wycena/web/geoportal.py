"""Geoportal's maps and parcels. Nothing is asked of it until the user turns that on.

The browser asks this server alone, which passes the request on.
"""

import os
import re
from dataclasses import dataclass
from secrets import token_urlsafe
from typing import NamedTuple

import httpx
import shapely
from fastapi import Response
from nicegui import app

from wycena.errors import InputError
from wycena.language import Phrase, phrase

# Another scheme and host for all the services, such as an office's mirror.
ADDRESS_VARIABLE = "WYCENA_GEOPORTAL_ADDRESS"
TILE_PX = 512
_ULDK = "https://uldk.gugik.gov.pl/"
_PARCEL_ID = re.compile(r"\d{6}_\d\.\d{4}\.[\w./]{1,40}", re.ASCII)
_IMAGES = ("image/png", "image/jpeg")
_TIMEOUT_S = 20
_MOST_BYTES = 5_000_000
# The orthophoto often answers with a passing 404. A redirect counts too.
_MOST_TRIES = 5


@dataclass(frozen=True)
class Layer:
    label: Phrase
    address: str
    names: str
    image_type: str = "image/png"
    # A pixel is 2 ** -zoom metres.
    least_zoom: int = -3


LAYERS = {
    "orthophoto": Layer(
        phrase("Orthophoto"),
        "https://mapy.geoportal.gov.pl/wss/service/PZGIK/ORTO/WMS/StandardResolution",
        "Raster",
        "image/jpeg",
        least_zoom=-11,
    ),
    "plans": Layer(
        phrase("Local plans"),
        "https://mapy.geoportal.gov.pl/wss/ext/"
        "KrajowaIntegracjaMiejscowychPlanowZagospodarowaniaPrzestrzennego",
        "granice,raster,wektor-str,wektor-lzb,wektor-pow,wektor-lin,wektor-pkt",
    ),
    "parcels": Layer(
        phrase("Boundaries of parcels"),
        "https://integracja.gugik.gov.pl/cgi-bin/KrajowaIntegracjaEwidencjiGruntow",
        "dzialki,numery_dzialek",
        least_zoom=-1,
    ),
}

# The layers that are on, each under a key that only the page which turned it on has.
_turned_on: dict[str, Layer] = {}


def turn_on(name: str) -> str:
    """Gives the path under which the layer's tiles are served."""
    _turned_on[key := token_urlsafe(12)] = LAYERS[name]
    return f"/geoportal/{key}"


def turn_off(path: str) -> None:
    _turned_on.pop(path.rpartition("/")[2], None)


@app.get("/geoportal/{key}/{zoom}/{column}/{row}")
async def _tile(key: str, zoom: int, column: int, row: int) -> Response:
    """Columns count east from the origin of EPSG:2180, and rows south."""
    layer = _turned_on.get(key)
    if layer is None or not layer.least_zoom <= zoom <= 4 or max(abs(column), abs(row)) > 1e6:
        return Response(status_code=404)
    side_m = TILE_PX / 2**zoom
    west_m, north_m = column * side_m, -row * side_m
    query = {
        "SERVICE": "WMS",
        "VERSION": "1.3.0",
        "REQUEST": "GetMap",
        "STYLES": "",
        "LAYERS": layer.names,
        "FORMAT": layer.image_type,
        "TRANSPARENT": "TRUE",
        "CRS": "EPSG:2180",
        "WIDTH": str(TILE_PX),
        "HEIGHT": str(TILE_PX),
        # This version takes the northing first.
        "BBOX": f"{north_m - side_m},{west_m},{north_m},{west_m + side_m}",
    }
    try:
        kind, content = await _fetch(layer.address, query)
    except InputError:
        return Response(status_code=502)
    if kind not in _IMAGES:
        return Response(status_code=502)
    return Response(content, media_type=kind, headers={"Cache-Control": "private, max-age=3600"})


class Outline(NamedTuple):
    """Points are eastings and northings in EPSG:2180."""

    rings: list[list[list[float]]]
    inner_point_m: tuple[float, float]
    area_m2: float


async def parcel_outline(parcel_id: str) -> Outline:
    if not _PARCEL_ID.fullmatch(parcel_id):
        raise InputError(
            parcel_id,
            phrase("is not a parcel's full id"),
            phrase("Write it as {example}.", example="026401_1.0033.AR_5.12/3"),
        )
    query = {"request": "GetParcelById", "id": parcel_id, "result": "geom_wkt", "srid": "2180"}
    _, content = await _fetch(_ULDK, query)
    status, *found = content.decode(errors="replace").strip().splitlines() or [""]
    if status.startswith("-1"):
        raise InputError(parcel_id, phrase("Geoportal has no such parcel"), phrase("Check the id."))
    shape = None
    if status.strip() == "0" and len(found) == 1:
        shape = shapely.from_wkt(found[0].removeprefix("SRID=2180;"), on_invalid="ignore")
    if shape is None or not shape.is_valid or not shape.area or min(shape.bounds) < 100_000:
        raise _failure(phrase("did not answer with one parcel's outline"))
    rings = shapely.get_rings(shapely.get_parts(shape))
    inside = shape.point_on_surface()
    corners = [shapely.get_coordinates(ring).tolist() for ring in rings]
    return Outline(corners, (inside.x, inside.y), shape.area)


async def _fetch(address: str, query: dict[str, str]) -> tuple[str, bytes]:
    """The content's type, and the content."""
    url = httpx.URL(address, params=query)
    if mirror := os.environ.get(ADDRESS_VARIABLE):
        url = httpx.URL(mirror).join(url.raw_path.decode())
    # An office's proxy cannot reach this machine's loopback.
    is_local = url.host in ("127.0.0.1", "localhost")
    async with httpx.AsyncClient(timeout=_TIMEOUT_S, trust_env=not is_local) as client:
        for _ in range(_MOST_TRIES):
            try:
                async with client.stream("GET", url) as answer:
                    if answer.status_code == 200:
                        kind = answer.headers.get("content-type", "").partition(";")[0]
                        return kind, await _body(answer)
            except httpx.HTTPError as error:
                cause = str(error) or type(error).__name__
                raise _failure(phrase("did not answer ({cause})", cause=cause)) from None
            if answer.next_request and _may_follow(url, answer.next_request.url):
                url = answer.next_request.url
            elif answer.status_code != 404:
                break
    raise _failure(phrase("answered {status}", status=answer.status_code))


def _may_follow(source: httpx.URL, target: httpx.URL) -> bool:
    """The user agreed to tell the national services, and nobody else."""
    is_national = target.host.endswith((".gugik.gov.pl", ".geoportal.gov.pl"))
    return target.netloc == source.netloc or is_national


async def _body(answer: httpx.Response) -> bytes:
    content = b""
    async for chunk in answer.aiter_bytes():
        if len(content := content + chunk) > _MOST_BYTES:
            raise _failure(phrase("gave too long an answer"))
    return content


def _failure(cause: Phrase) -> InputError:
    return InputError("Geoportal", cause, phrase("Check the connection, or try again later."))
