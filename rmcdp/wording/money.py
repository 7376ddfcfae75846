"""Amounts of money, and how they are counted."""

from rmcdp.analysis.money import Rates
from rmcdp.wording.measure import listed


def money(amount: float, rates: Rates) -> str:
    figure, currency = f"{abs(amount):,.0f}", rates.currency.strip()
    text = f"{currency}{figure}" if currency in ("$", "£", "€") else f"{figure} {currency}".strip()
    return f"−{text}" if round(amount) < 0 else text


def what_is_counted(rates: Rates) -> str:
    """For the end of "At your rates", where a main rate is missing."""
    if rates.complete:
        return ""
    parts = {"shifts": rates.truck_hour, "driving": rates.driving_hour, "waiting": rates.waiting_hour}
    parts["declined orders"] = rates.declined_volume
    return f", for {listed([name for name, rate in parts.items() if rate])} alone"


def how_money_is_counted(rates: Rates) -> str:
    least = f", and for at least {rates.call_out_hours:g} h" if rates.call_out_hours else ""
    driving = " Driving costs extra; standing does not." if rates.driving_hour else ""
    return (
        f"A truck that works is paid from its own start until it is home{least}; a parked truck costs nothing."
        f"{driving} Every minute of site waiting costs the same."
    )
