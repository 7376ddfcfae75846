"""A link as a picture for a phone's camera."""

from functools import lru_cache

_MARGIN = 4


@lru_cache(maxsize=64)
def qr_code(text: str) -> str:
    """Gives SVG, black on white in any theme."""
    # Only a firm that has links waits for this import.
    from reportlab.graphics.barcode.qrencoder import QRCode, QRErrorCorrectLevel

    code = QRCode(None, QRErrorCorrectLevel.M)
    code.addData(text)
    code.make()
    places = range(code.getModuleCount())
    squares = "".join(
        f"M{column + _MARGIN} {row + _MARGIN}h1v1h-1z"
        for row in places
        for column in places
        if code.isDark(row, column)
    )
    size = len(places) + 2 * _MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {size} {size}" shape-rendering="crispEdges">'
        f'<rect width="{size}" height="{size}" fill="white"/><path d="{squares}"/></svg>'
    )
