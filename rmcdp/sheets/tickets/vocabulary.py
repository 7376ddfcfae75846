"""The headings of a ticket export, in English, French, German, Spanish and Portuguese.

A heading is matched without its accents, spaces and small words, so "ToJobTime", "to_job_time" and "To job" are one.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from rmcdp.dispatch.observed import STAMPS
from rmcdp.sheets.values import fold

TICKET_FIELDS = {
    "ticket_number": "Ticket no.",
    "date": "Date",
    "reference": "Order no.",
    "name": "Site",
    "customer": "Customer",
    "truck": "Truck",
    "plant": "Plant",
    "mix": "Mix",
    "volume": "Volume",
    "unit": "Unit of the volume",
    "status": "Status",
    "void": "Void",
    "loading": "Loading began",
    "left": "Left the plant",
    "on_site": "On site",
    "unloading": "Unloading began",
    "unloaded": "Unloading ended",
    "back": "Back at the plant",
}

_SMALL_WORDS = """
    the of de du des d l la le a au aux en sur der die das zur zum am an auf im ab vom el del al da do na ao
    actual real reel reelle ist gps local utc hh mm ss
"""
_CLOCK = "(?:date|fecha|data)?(?:time|timestamp|stamp|tm|dt|dttm|ts|at|hora|horario|hr|h|heure|uhrzeit|zeit)|date"
_NUMBER = "(?:#|n|no|nr|num|number|numero|nummer|id|ref|code|cod|codigo)"
_NAME = "(?:name|nom|nombre|nome|bezeichnung|desc|descr|description|descripcion|descricao)"
_VOLUME_UNIT = "(?:m3|m|cbm|cum|yd3|yds?|yards?|cy|cuyds?|cubic(?:yards|meters|metres))"
_BEGIN = "(?:start(?:ed)?|begin|began|begun|beginn|anfang|debut|inicio|ini|comienzo|comeco)"
_END = "(?:end(?:ed)?|finish(?:ed)?|stop|done|completed?|ende|fin|final|fim|termino)"
_LOAD = "(?:load(?:ing)?|batch(?:ing)?|chargement|fabrication|belade?|beladung|beladen|lade|misch|carga|carregamento)"
_POUR = (
    "(?:unload(?:ing)?|pour(?:ing)?|discharge|discharging|disch|dechargement|vidange|coulage|entlade?|entladung"
    "|entladen|ablade|descarga|descarregamento|vaciado|colado|vertido)"
)
_SITE = "(?:job|site|jobsite|chantier|baustelle|bst|obra)"
_PLANT = "(?:plant|yard|depot|centrale|usine|werk|planta|central|usina)"
_LEAVE = "(?:leave|left|leaving|depart(?:ed|ure)?|abfahrt|salida|saida|partida)"
_ARRIVE = "(?:arrive[de]?|arrival|arr|ankunft|llegada|chegada)"
_RETURN = "(?:return(?:ed)?|back|retour|rue?ckkehr|zurue?ck|regreso|retorno|vuelta|volta)"
_TICKET = (
    "(?:ticket|tkt|docket|deliverynote|deliveryticket|bl|bon|bonlivraison|lieferschein|ls|albaran|remision|remito"
    "|boleta|guia|folio|notafiscal|nf|romaneio|remessa)"
)
_TRUCK = (
    "(?:truck|trk|mixer|vehicle|camion|toupie|vehicule|lkw|fahrzeug|fahrmischer|hormigonera|olla|caminhao|betoneira)"
)
_ORDER = "(?:order|ord|salesorder|so|commande|cde|auftrags?|bestell(?:ung)?|pedido|orden|encomenda)"
_PLACE = f"(?:{_SITE}|project|projet|bauvorhaben|projekt|proyecto|projeto)"
_CUSTOMER = "(?:customer|cust|client|cliente|contractor|kunden?)"
_MIX = "(?:mix|mixdesign|recipe|formule|sorte|betonsorte|rezept|mezcla|formula|traco)"
_PRODUCT = "(?:product|prod|item|material|produit|artikel|producto|produto|grade|beton|hormigon|concreto)"
_AMOUNT = "(?:qty|quantity|volume|vol|yardage|quantite|qte|menge|cantidad|cant|volumen|quantidade|qtde?)"
_CARRIED = (
    "(?:load(?:ed)?|ticket|batch(?:ed)?|deliver(?:ed|y)|delv?|ship(?:ped)?|net|livree?|liefer|lade|entregad[oa]"
    "|entregue|cargad[oa]|carga)"
)


def _either_way(one: str, other: str) -> str:
    return f"{one}{other}|{other}{one}"


def _numbered(thing: str) -> str:
    return f"{_NUMBER}?{thing}{_NUMBER}?"


def _named(thing: str) -> str:
    return f"{_NAME}?{thing}{_NAME}?"


# Each field's headings, the best first. Of two columns for one field, the better is used.
_HEADINGS = {
    "ticket_number": (_numbered(_TICKET),),
    "date": (
        _either_way(f"(?:{_TICKET}|delivery|ship|liefer|livraison|entrega)", "(?:date|datum|fecha|data)"),
        "date|day|jour|datum|tag|fecha|dia|data",
        _either_way(f"(?:{_ORDER}|{_LOAD})", "(?:date|datum|fecha|data)"),
    ),
    "reference": (_numbered(_ORDER), f"{_PLACE}{_NUMBER}|{_NUMBER}{_PLACE}|ref|reference|referencia"),
    "name": (
        _named(_PLACE),
        f"(?:{_PLACE}|delivery)?(?:address|addr|adresse|direccion|endereco)",
        "shipto|deliverto|destination|destino|location",
    ),
    "customer": (_named(_CUSTOMER),),
    "truck": (
        _numbered(_TRUCK),
        f"{_named(_TRUCK)}|{_numbered('(?:fleet|unidad)')}",
        "plate|registration|reg|kennzeichen|matricula|placa|immatriculation",
    ),
    "plant": (f"(?:ship|batch|load(?:ing)?|from|liefer)?(?:{_named(_PLANT)})", f"(?:ship|batch)?{_numbered(_PLANT)}"),
    "mix": (_numbered(_MIX), _numbered(_PRODUCT), f"{_named(_MIX)}|{_named(_PRODUCT)}"),
    "volume": (
        f"(?:{_either_way(_CARRIED, f'(?:{_AMOUNT}|{_VOLUME_UNIT})')}|loadsize|batchsize|thisload){_VOLUME_UNIT}?",
        f"{_AMOUNT}{_VOLUME_UNIT}?|{_VOLUME_UNIT}",
        f"(?:{_CARRIED}|amount){_VOLUME_UNIT}?",
    ),
    "unit": (f"{_AMOUNT}?(?:uom|um|units?|unite|einheit|me|unidade)",),
    "status": (f"{_TICKET}?(?:status|state|statut|etat|estado|estatus|situacao|situacion){_TICKET}?(?:code)?",),
    "void": (
        "(?:is)?(?:void(?:ed)?|cancell?ed|deleted|removed|annulee?|storno|storniert|anulad[oa]|cancelad[oa])"
        "(?:flag|yn)?",
        "(?:void|remove|cancel)(?:reason|rsn)(?:code)?",
    ),
    "loading": (
        f"{_either_way(_BEGIN, _LOAD)}|{_LOAD}",
        "loaded|batched|charge|cargado",
        f"(?:{_TICKET}|print(?:ed)?|ticketed|typed)|{_either_way(_END, _LOAD)}",
    ),
    "left": (
        f"(?:to|vers){_SITE}|{_LEAVE}(?:from)?{_PLANT}|{_PLANT}(?:{_LEAVE}|out)|out{_PLANT}",
        f"{_LEAVE}|(?:en)?route",
    ),
    "on_site": (f"(?:on|at){_SITE}|{_ARRIVE}(?:at|on)?{_SITE}|{_SITE}(?:{_ARRIVE}|in)|vorort", f"{_ARRIVE}|{_SITE}"),
    "unloading": (f"{_either_way(_BEGIN, _POUR)}|{_POUR}",),
    "unloaded": (
        f"{_either_way(_END, _POUR)}|unloaded|poured|empty",
        f"{_BEGIN}?(?:wash(?:ing|out)?|lavage|lavado|lavagem){_BEGIN}?",
        f"to{_PLANT}|{_LEAVE}(?:from)?{_SITE}|{_SITE}(?:{_LEAVE}|out)|off{_SITE}",
    ),
    "back": (
        f"(?:at|in){_PLANT}|(?:{_ARRIVE}|{_RETURN})(?:at|in|to)?{_PLANT}|{_PLANT}(?:{_ARRIVE}|{_RETURN}|in)",
        f"{_RETURN}|{_PLANT}",
    ),
}  # fmt: skip
_ANY_TIME = "time|datetime|hora|heure|uhrzeit|zeit|horario"
VAGUE = 5
"""The rank of a heading such as "Time", which may be the loading."""


class Sense(NamedTuple):
    field: str
    rank: int
    """0 is the best."""


@lru_cache(maxsize=4096)
def senses(heading: str) -> tuple[Sense, ...]:
    """Give what the heading may mean. The cells decide: "Job" may head names or arrivals."""
    spaced = fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:80])).replace("°", "").replace("^", "")
    words = re.findall(r"[^\W_]+|#", spaced)
    squashed = "".join(word for word in words if word not in _SMALL_WORDS.split())
    found = []
    for field, forms in _HEADINGS.items():
        around = f"(?:{_CLOCK})?" if field in STAMPS else ""
        ranks = (rank for rank, form in enumerate(forms) if re.fullmatch(f"{around}(?:{form}){around}", squashed))
        if (rank := next(ranks, None)) is not None:
            found.append(Sense(field, rank))
    return (Sense("loading", VAGUE),) if re.fullmatch(_ANY_TIME, squashed) else tuple(found)


VOID = "void* cancel* canx cxl* cncl deleted removed annul* supprim* storn* geloscht anulad* v"
REJECTED = "reject* refus* dumped abgelehnt verworfen rechazad* recusad* rejeitad*"
"""Status words, written as in `columns.vocabulary`."""
