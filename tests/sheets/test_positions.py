import pytest

from rmcdp.sheets.cells.parser import CellError, read_cell


@pytest.mark.parametrize(
    "text",
    [
        "46.81 -71.21",
        "(46.81,−71.21)",
        "N 46.81 W 71.21",
        "N46.81, W71.21",
        "71.21°W, 46.81°N",
        "46°48'36.0\"N 71°12'36.0\"W",
        "46° 48′ 36″ N, 71° 12′ 36″ W",
        "46°48.6'N 71°12.6'W",
        "geo:46.81,-71.21?z=15",
        f"https://maps.example/maps/place/{'Mill+Lane+' * 50}/@46.9,-71.3,17z/data=!4m6!8m2!3d46.81!4d-71.21!16s",
        "https://maps.example/search/?api=1&query=46.81%2C-71.21",
        "https://maps.example/?ll=46.9,-71.3&q=46.81,+-71.21",
        "https://maps.example/#map=17/46.81/-71.21",
        "https://maps.example/?mlat=46.81&mlon=-71.21#map=12/46.9/-71.3",
        "https://maps.example/maps?cp=46.81%7E-71.21&lvl=16.0",
    ],
)
def test_a_position_as_maps_give_it(text):
    assert read_cell("position", text).value == [46.81, -71.21]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("https://short.example/Xy12", "a link with no position"),
        ("-122.4, 37.8", "latitude first"),
        ("46°71'N 7°1'E", "60 or more"),
        ("46 N, 71 S", "not a latitude"),
        ("12 Mill Lane", "not a latitude"),
    ],
)
def test_what_is_no_position_is_refused(text, words):
    with pytest.raises(CellError, match=words):
        read_cell("position", text)
