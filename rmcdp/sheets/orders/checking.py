"""The day's own checks, run on a sheet's orders, with each fault put on its cell."""

from collections.abc import Collection, Sequence

from pydantic import ValidationError

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.validate import edited
from rmcdp.dayfile.values import Json
from rmcdp.model.faults import Fault, InputError
from rmcdp.sheets.orders.order_row import OrderRow
from rmcdp.sheets.remarks import Remarks


def with_sites(day: Day, sites: Sequence[Json]) -> Day:
    """Give the day's settings with other orders, none of them pinned or under way."""
    return edited(day, sites=list(sites), now=None, dispatched=[], pins=[], transfers=[])


def check_orders(orders: Sequence[OrderRow], unfinished: Collection[OrderRow], day: Day, remarks: Remarks) -> None:
    """Check the orders. The checks stop at the first kind of fault, so they run again without those rows."""
    for order in orders:
        _check_fields(order, remarks)
    sound = [order for order in orders if order not in unfinished and not remarks.faults_of(order.row)]
    while sound:
        try:
            with_sites(day, [order.fields for order in sound])
        except InputError as error:
            for fault in error.faults:
                if fault.order is None:
                    remarks.fault(fault.message)
                else:
                    _place(fault, sound[fault.order], remarks)
            if not any(fault.order is None or fault.kind == "limit" for fault in error.faults):
                sound = [order for order in sound if not remarks.faults_of(order.row)]
                continue
        return


def _check_fields(order: OrderRow, remarks: Remarks) -> None:
    try:
        Site2.model_validate(order.fields)
    except ValidationError as error:
        for detail in {detail["loc"][0]: detail for detail in error.errors()}.values():
            if detail["type"] != "missing":
                expected = detail.get("ctx", {}).get("error", "cannot be used")
                _place(Fault(f"It {expected}.", field=str(detail["loc"][0])), order, remarks)


def _place(fault: Fault, order: OrderRow, remarks: Remarks) -> None:
    column = order.sources.get(fault.field or "") or order.sources.get("distance")
    if column is None:
        remarks.fault(f"Row {order.row.number}: {fault.message}", order.row, fault.field)
    else:
        remarks.cell_fault(order.row, column, f"will not do. {fault.message}")
