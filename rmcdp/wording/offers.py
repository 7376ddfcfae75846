"""What an offer to a caller does to the waiting."""

from rmcdp.dispatch.quotes.offers import Offer


def added_waiting(offer: Offer) -> tuple[str, str]:
    """Returns a heading that is the sum of the waits named under it, and a remark if other sites make up for some."""
    named = offer.own_idle + sum(minutes for _, minutes in offer.delayed)
    heading = f"Adds {max(named, offer.added_waiting):,} min of waiting."
    if named <= offer.added_waiting:
        return heading, ""
    net = f"only {offer.added_waiting:,} min more" if offer.added_waiting else "no more"
    return heading, f"Others wait less, so the day has {net} in all."
