"""Prints what GDAL and PROJ know of every STRIDE-th EPSG code, and of the CODES, a JSON object a line.

usage: reference.py STRIDE CODE...
"""
import json
import math
import sys

from osgeo import gdal, osr

gdal.PushErrorHandler("CPLQuietErrorHandler")


def texts(system):
    found = {}
    for dialect in "WKT1_GDAL", "WKT1_ESRI", "WKT2_2015", "WKT2_2019":
        try:
            found[dialect] = system.ExportToWkt(["FORMAT=" + dialect])
        except RuntimeError:
            pass  # the dialect has no words for it
    return found


def scale_errors(system):
    """Returns x and y in metres, and the error of scale there, at places all over the area of use."""
    base, area, unit = system.CloneGeogCS(), system.GetAreaOfUse(), system.GetLinearUnits()
    for each in system, base:
        each.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    transform = osr.CoordinateTransformation(base, system)
    flattening = 1 / (base.GetInvFlattening() or math.inf)
    e2, step, places = flattening * (2 - flattening), 1e-6, []
    west = area.west_lon_degree - float(base.GetAttrValue("PRIMEM", 1))
    width = (area.east_lon_degree - area.west_lon_degree) % 360 or 360
    for across in 0.01, 0.5, 0.99:
        for up in 0.01, 0.5, 0.99:
            lon = math.radians(west + across * width)
            lat = math.radians(area.south_lat_degree + up * (area.north_lat_degree - area.south_lat_degree))
            at, east, north = (
                [unit * x for x in transform.TransformPoint(*(a / base.GetAngularUnits() for a in angles))[:2]]
                for angles in ((lon, lat), (lon + step, lat), (lon, lat + step))
            )
            w = 1 - e2 * math.sin(lat) ** 2
            # The Jacobian's singular values are the scales in the directions of most and of least stretch.
            a, b = ((to - of) / (step * base.GetSemiMajor() * math.cos(lat) / w**0.5) for of, to in zip(at, east))
            c, d = ((to - of) / (step * base.GetSemiMajor() * (1 - e2) / w**1.5) for of, to in zip(at, north))
            p, q = math.hypot(a + d, b - c) / 2, math.hypot(a - d, b + c) / 2
            places.append({"X": at[0], "Y": at[1], "Error": max(p + q - 1, 1 - abs(p - q))})
    return places


osr.UseExceptions()
codes = sorted(int(info.code) for info in osr.GetCRSInfoListFromDatabase("EPSG"))
for code in codes[:: int(sys.argv[1])] + [int(word) for word in sys.argv[2:]]:
    system = osr.SpatialReference()
    system.ImportFromEPSG(code)
    facts = {"Code": code, "Texts": texts(system), "Compound": bool(system.IsCompound())}
    if system.IsVertical():
        facts["HeightUnit"] = system.GetTargetLinearUnits("VERT_CS")
        facts["Down"] = ",down" in facts["Texts"]["WKT2_2019"]
    if system.IsProjected():
        facts["Kind"], facts["Unit"] = "projected", system.GetLinearUnits()
        axes = {system.GetAxisOrientation("PROJCS", i) for i in (0, 1)}
        facts["Turned"] = osr.OAO_West in axes or axes == {osr.OAO_South, osr.OAO_East}
        try:
            facts["Places"] = [] if system.IsCompound() else scale_errors(system)
        except RuntimeError:
            pass  # PROJ does not have the method
    elif system.IsGeocentric():
        facts["Kind"] = "geocentric"
    elif system.IsGeographic():
        facts["Kind"] = "geographic"
    print(json.dumps(facts))
