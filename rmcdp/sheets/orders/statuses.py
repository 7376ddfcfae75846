"""Status words in five languages, and what each does to an order. They are written as in `vocabulary`."""

import re
from functools import lru_cache
from typing import Literal

from rmcdp.sheets.cells.will_call import without_will_call
from rmcdp.sheets.columns.vocabulary import pattern
from rmcdp.sheets.values import fold

Action = Literal["send", "will_call", "hold", "skip"]
ACTIONS: dict[Action, str] = {"send": "Send", "will_call": "Will call", "hold": "Put on hold", "skip": "Leave out"}

_CANCELLED = """
    cancel* canx cxl cxld cncl cnx void voided called_off rained_off rained_out rain_out rainout scrubbed deleted
    canc no_go postponed do_not_send dont_send don_t_send do_not_deliver do_not_load do_not_ship
    annul* reporte reportee reportes reportees ajourn* supprim* ne_pas_livrer ne_pas_envoyer
    storn* abgesagt* absage abbestellt* entfallt fallt_aus verschoben* gestrichen geloscht nicht_liefern
    anulad* anulacion aplazad* pospuest* no_enviar no_servir no_suministrar no_despachar
    adiad* desmarcad* nao_enviar nao_entregar
"""
_WAITING = """
    hold holds held onhold will_call will_calls willcall w_c call_off standby stand_by tentative unconfirmed
    not_confirmed to_be_confirmed to_confirm tbc tba tbd provisional pencil* suspended blocked on_stop credit_stop
    stop_credit stopped
    attente sur_appel a_confirmer non_confirme* suspendu* blocage bloque bloquee bloques provisoire*
    abruf* zuruckgestellt* gesperrt* *sperre unbestatigt* nicht_bestatigt* vorlaufig* vorbehalt pausiert angehalten
    espera por_confirmar sin_confirmar no_confirmad* pendiente*_de_confirma* suspendid* retenid* bloquead* bloqueo
    a_confirmar nao_confirmad* aguardando suspens* retid* bloqueio pausad*
    sob_chamada a_llamada por_llamada bajo_llamada
"""
# These stop an order in a status column or as a title. In a note they may be about anything.
_UNDECIDED = """
    next_week later semaine_prochaine nachste_woche proxima_semana moroso inadimplente
    pending waiting awaiting moved rescheduled delayed quote quoted enquiry draft wc stop weather rejected inactive
    deplace* decale* devis option refuse* wartend wartet angebot anfrage abgelehnt verlegt
    pendiente* reprogramad* cotizacion presupuesto rechazad* baja pendente* remarcad* reagendad* orcamento recusad*
"""
_FINISHED = """
    complete completed done finished closed delivered poured invoiced billed shipped
    termine* livre livree livres livrees fini finie clos cloture* facturee coule coulee solde soldee
    erledigt* geliefert* ausgeliefert* abgeschlossen* fertig abgerechnet beendet
    completad* terminad* entregad* finalizad* cerrad* servid* suministrad* facturad* surtid*
    concluid* entregue entregues encerrad* faturad* realizad*
"""
_GOING = """
    confirm confirmed conf cfm cnf firm ok okay go yes y active live open booked scheduled sched planned released
    approved accepted ready new normal definite ordered in_progress started loading pouring dispatched en_route
    on_the_way under_way on_time send
    confirme confirmee confirmes confirmees ferme fermes valide validee valides validees planifie* prevu prevue
    programme programmee actif ouvert ouverte en_cours a_livrer accepte acceptee oui pret prete nouveau nouvelle
    bestatigt* fest feste fix freigegeben* *freigabe geplant* eingeplant disponiert offen aktiv bestellt beauftragt
    zugesagt neu ja lauft laufend in_arbeit bereit abgerufen
    confirmad* programad* activo activa activos aprobad* autorizad* liberad* abiert* en_curso en_proceso en_ruta
    firme firmes vigente nuevo nueva si planificad* aceptad* listo lista
    agendad* ativo ativa ativos aprovad* abert* andamento marcad* novo nova sim pronto planejad* planead* aceit*
"""
_FILLERS = """
    reason motif grund motivo
    on in is the by for order orders job jobs pour pours list below customer client credit account only all today
    en le la les par commande commandes chantiers liste auf unter auftrag auftrage bestellung* vom kunde kunden
    em el por pelo de del do pedido pedidos obra obras cliente credito encomenda*
"""
_STOPPING = f"{_CANCELLED} {_WAITING}"
_NOT = "not no non pas nicht kein* sin nao sem un if si wenn falls se unless may might"


def words_of(text: str) -> str:
    """Give the form in which a status is matched and remembered."""
    folded = fold(text)
    return " ".join(re.findall(r"[^\W_]+|\?", folded)) or folded


@lru_cache(maxsize=4096)
def action_of(status: str) -> Action | None:
    """Give what a cell of a status column says. None if it is not understood."""
    words = words_of(status)
    if pattern(f"{_STOPPING} {_UNDECIDED}").search(words) or words in ("no", "n", "non", "nein", "nao", "false"):
        return "hold"
    if _is_only(words, _FINISHED):
        return "skip"
    return "send" if _is_only(words, _GOING) or words in ("true", "✓", "✔") else None


def title_action(text: str) -> Action | None:
    """Give what a title or a heading says, if it starts with a status and no more: "WILL CALL - ring first"."""
    first = next(iter(_phrases(text)), "")
    if _is_only(first, f"{_STOPPING} {_UNDECIDED}"):
        return "hold"
    return "skip" if _is_only(first, _FINISHED) else "send" if _is_only(first, _GOING) else None


@lru_cache(maxsize=4096)
def stops_order(text: str) -> bool:
    """Whether a name or a note has a stopping status standing by itself, as in "Mill Lane (cancelled)"."""
    return any(_is_only(phrase, _STOPPING) for phrase in _phrases(text))


def mentions_stopping(text: str, *, cancelling_only: bool = False) -> bool:
    return bool(pattern(_CANCELLED if cancelling_only else _STOPPING).search(words_of(text)))


def means_will_call(status: str) -> bool:
    """Whether the customer's call is all that the order waits for. "W/C - credit hold" waits for more."""
    words = words_of(status)
    rest = without_will_call(words)
    return rest != words and not pattern(f"{_STOPPING} {_FINISHED} {_NOT}").search(rest)


def may_head_a_status(title: str) -> bool:
    """Whether it is like "Awaiting confirmation from site". "Mill Lane cancelled" is about one order only."""
    words = words_of(title)
    stopping = f"{_STOPPING} {_UNDECIDED} {_FINISHED}"
    return bool(
        pattern(stopping).match(words) or pattern("confirmation confirmacion confirmacao bestatigung").search(words)
    )


def is_negated(text: str) -> bool:
    return bool(pattern(_NOT).search(pattern(_STOPPING).sub("", words_of(text))))


def _phrases(text: str) -> list[str]:
    return [words_of(part) for part in re.split(r"[,;:.!?()\[\]*=]| [-/] |--", fold(text)) if re.search(r"\w", part)]


def _is_only(words: str, terms: str) -> bool:
    rest, found = pattern(terms).subn("", words)
    return bool(found) and not pattern(_FILLERS).sub("", rest).strip()
