"""The shape of a command's JSON."""

_KINDS = {bool: "flag", int: "number", float: "number", str: "text", list: "list", dict: "object"}


def fields(value, path=""):
    """Each field's path, and with its kind unless it is null: {"loads", "loads list", "loads.truck number", …}."""
    if isinstance(value, list):
        return {field for item in value for field in fields(item, path)}
    if not isinstance(value, dict):
        return set()
    found = set()
    for key, inner in value.items():
        name = f"{path}{key}"
        found |= {name} | fields(inner, f"{name}.")
        # A note is given or not as the solver sees fit.
        if inner is not None and key != "note":
            found.add(f"{name} {_KINDS[type(inner)]}")
    return found
