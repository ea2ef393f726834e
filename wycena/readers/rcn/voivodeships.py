"""Whether a point may lie in the voivodeship that a parcel's id names."""

# By TERYT code, in km of EPSG:2180: the ranges of easting, northing, their sum and their difference
# over the voivodeship's places of 500 people or more. From GeoNames (geonames.org, CC BY 4.0).
# The tip of the Bieszczady, which has no such place, is added to 18.
_OCTAGONS_KM = {
    "02": ((207, 411), (255, 436), (552, 806), (-160, 78)),
    "04": ((388, 543), (504, 650), (942, 1148), (-229, 7)),
    "06": ((684, 857), (279, 491), (1037, 1294), (244, 543)),
    "08": ((197, 316), (403, 573), (621, 855), (-329, -121)),
    "10": ((441, 605), (340, 500), (814, 1054), (11, 209)),
    "12": ((510, 666), (158, 294), (722, 932), (258, 475)),
    "14": ((531, 770), (360, 616), (996, 1285), (-28, 327)),
    "16": ((354, 472), (237, 366), (643, 828), (43, 191)),
    "18": ((655, 812), (154, 330), (866, 1093), (377, 649)),
    "20": ((685, 829), (503, 730), (1258, 1490), (21, 281)),
    "22": ((361, 529), (631, 775), (1012, 1253), (-387, -140)),
    "24": ((434, 562), (174, 353), (676, 877), (133, 337)),
    "26": ((558, 702), (264, 381), (873, 1043), (211, 380)),
    "28": ((517, 742), (589, 725), (1135, 1452), (-185, 73)),
    "30": ((289, 501), (363, 633), (760, 1012), (-285, 72)),
    "32": ((177, 358), (541, 742), (745, 1092), (-495, -272)),
}
# Borders run beyond the last such place.
_MARGIN_KM = 25
_MARGINS_KM = (_MARGIN_KM, _MARGIN_KM, _MARGIN_KM * 2**0.5, _MARGIN_KM * 2**0.5)


def may_lie_in(teryt: str, easting_m: float, northing_m: float) -> bool:
    """True also if the code names no voivodeship."""
    east_km, north_km = easting_m / 1000, northing_m / 1000
    measures_km = east_km, north_km, east_km + north_km, east_km - north_km
    ranges = zip(_OCTAGONS_KM.get(teryt[:2], ()), measures_km, _MARGINS_KM, strict=False)
    return all(low - margin <= km <= high + margin for (low, high), km, margin in ranges)
