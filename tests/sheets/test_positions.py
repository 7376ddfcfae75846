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
        "46.81N 71.21O",
        "46°48'36\"N, 71°12'36\" O",
        "O 71.21 N 46.81",
        "https://maps.example/maps/dir/46.5,-71.5/46.81,-71.21/@46.7,-71.4,12z",
        "https://maps.example/maps/dir//'46.81,-71.21'/@46.7,-71.4,12z/data=!4m2",
        "https://maps.example/maps/dir/Yard/Mill/@46.7,-71.4,12z/data=!2m2!1d-71.5!2d46.5!1m5!2m2!1d-71.21!2d46.81",
        "https://maps.example/maps/dir/?api=1&origin=46.5,-71.5&destination=46.81%2C-71.21",
        "https://maps.example/?saddr=46.5,-71.5&daddr=46.6,-71.6+to:46.81,-71.21&sll=46.7,-71.4",
        "https://maps.example/directions?route=46.5%2C-71.5%3B46.81%2C-71.21#map=11/46.7/-71.4",
        "https://maps.example/maps?rtp=pos.46.5_-71.5_Yard~pos.46.81_-71.21_Mill&cp=46.7~-71.4",
        "https://maps.example/maps?cp=46.7~-71.4&sp=point.46.81_-71.21_Mill",
        "https://maps.example/maps/search/46.81,+-71.21/@46.7,-71.4,12z",
        "https://maps.apple.example/?q=Mill+Lane&ll=46.81,-71.21",
        "https://yandex.example/maps/?ll=-71.21%2C46.81&z=16",
        "https://yandex.example/maps/?ll=-71.4,46.7&whatshere%5Bpoint%5D=-71.21%2C46.81",
        "https://yandex.example/maps/?ll=-71.4,46.7&rtext=46.5,-71.5~46.81,-71.21",
        "geo:0,0?q=46.81,-71.21(Mill)",
    ],
)
def test_a_position_as_maps_give_it(text):
    assert read_cell("position", text).value == [46.81, -71.21]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("https://short.example/Xy12", "a link with no position"),
        ("https://maps.example/maps/dir/46.5,-71.5/Mill+Lane/@46.7,-71.4,12z", "only the middle"),
        ("https://maps.example/maps/dir/Yard/Mill/@46.7,-71.4,12z/data=!2m2!1d-71.5!2d46.5!1m0", "only the middle"),
        ("https://maps.example/maps/dir/46.5,-71.5//@46.7,-71.4,12z", "only the middle"),
        ("https://maps.example/maps/search/Mill+Lane/@46.7,-71.4,12z", "only the middle"),
        ("https://maps.example/search?query=Mill+Lane#map=11/46.7/-71.4", "only the middle"),
        ("https://maps.example/directions?route=46.5%2C-71.5%3B#map=11/46.7/-71.4", "only the middle"),
        ("https://maps.example/maps?rtp=pos.46.5_-71.5~adr.Mill+Lane&cp=46.7~-71.4", "only the middle"),
        ("https://maps.apple.example/?q=Mill+Lane&sll=46.7,-71.4", "only the middle"),
        ("https://yandex.example/maps/?ll=-71.4,46.7&text=Mill", "only the middle"),
        ("25.2N 55.3O", "west or east"),
        ("-122.4, 37.8", "latitude first"),
        ("46°71'N 7°1'E", "60 or more"),
        ("46 N, 71 S", "not a latitude"),
        ("12 Mill Lane", "not a latitude"),
    ],
)
def test_what_is_no_position_is_refused(text, words):
    with pytest.raises(CellError, match=words):
        read_cell("position", text)


@pytest.mark.parametrize(
    ("text", "position"),
    [("40.42N 3.69O", [40.42, -3.69]), ("52.52 N, 13.4 O", [52.52, 13.4]), ("8.84 S 13.23 L", [-8.84, 13.23])],
)
def test_the_letter_for_east_or_west_is_read_in_the_language_of_the_place(text, position):
    assert read_cell("position", text).value == position


def test_the_view_is_not_the_place_where_a_link_has_other_places():
    with pytest.raises(CellError, match="only the middle of the map"):
        read_cell("position", "https://map.project-osrm.org/?z=12&center=52.15,-1.2&loc=52.1,-1.3&loc=52.21,-1.12")
