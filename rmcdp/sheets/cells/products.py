"""What a line of an order is for: concrete, or something that is only charged."""

import re
from functools import lru_cache

from rmcdp.sheets.columns.vocabulary import pattern
from rmcdp.sheets.values import fold

# As in EN 206 and BS 8500 (C25/30, RC35, GEN3), North America (4000 psi), Australia (N32), Spain (HA-25), Latin
# America (f'c 250, H-30, fck 30), India (M25) and France (BPS).
_STRENGTH = re.compile(
    r"\b(?:l?c ?[0-9]{1,3} ?/ ?[0-9]{1,3}|(?:r?c|n|s|m|b|h[amp]?)[ -]?[1-9][05268]\b|(?:gen|st|pav|fnd) ?[0-9]\b"
    r"|[0-9]+ ?(?:psi|mpa|n/mm|kg/cm)|f ?'? ?ck?\b|f'?ck?[ =]*[0-9]|bps\b|x[cdfsa][1-4]\b)"
)
_CONCRETE = """
    concrete conc mix grout mortar screed slurry flowable shotcrete scc *beton *mortel *estrich *mischung melange
    coulis mortier chape barbotine hormigon concreto mezcla mortero lechada betao argamassa graute traco
"""
_CHARGES = """
    pump pumps pumping pumped boom conveyor *charge *charges *fee *fees levy fuel haul* freight cartage
    fsc enviro* delivery transport* waiting standby overtime part_load short_load small_load minimum
    washout wash_out saturday weekend winter heat* hot_water ice discount tax test* fiber* fibre* retard* accel*
    admix* plastici* colo* hire rental service* labor labour disposal
    pompe pompage tapis supplement* majoration* frais taxe carburant gasoil livraison attente adjuvant* remise location
    eco_contribution forfait incomplet*
    pumpe betonpumpe pumpen* pumpleistung pumpkosten forder* *zuschlag *zuschlage *zulage *gebuhr* *kosten *pauschale
    *abgabe maut* fracht* wartezeit mindermenge* *fasern verzogerer fliessmittel rabatt
    bomba bombeo recargo* suplemento* sobrecosto cargo cargos flete porte portes combustible espera aditivo* fibra*
    descuento servicio* incremento* tasa canon
    bombeamento bombagem taxa* sobretaxa adicional frete combustivel desconto servico* acrescimo
"""
# These name the charge itself, so that "Concrete pumping" is no concrete although "Pump mix" is.
_ONLY_CHARGES = """
    pumping surcharge* fee fees levy hire rental disposal pompage frais majoration* supplement* *zuschlag *zulage
    *gebuhr* *kosten *pauschale bombeo recargo* suplemento* flete bombeamento bombagem taxa sobretaxa frete charge
    concrete_pump pompe_a_beton bomba_de_*
"""


@lru_cache(maxsize=4096)
def is_concrete(text: str, *, by_strength: bool = False) -> bool:
    """Whether the text names a mix: by its strength, or else in words."""
    return bool(_STRENGTH.search(fold(text)) or (not by_strength and pattern(_CONCRETE).search(_words(text))))


@lru_cache(maxsize=4096)
def is_charge(text: str) -> bool:
    """Whether the text names a service, a surcharge or an additive."""
    if is_concrete(text, by_strength=True):
        # "Surcharge for C45/55" starts with the charge, and "C25/30 for pumping" with the mix.
        return bool(pattern(_ONLY_CHARGES).match(_words(text)))
    return bool(pattern(_ONLY_CHARGES if is_concrete(text) else _CHARGES).search(_words(text)))


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", fold(text)))
