"""The trade's words for each column, in English, French, German, Spanish and Portuguese.

A field needs no rule here to be known by its own label or name (see `headings.understand`).

Words are written without accents. `*` stands for any letters, `_` for a space, and "Ä" may be typed "ae".
"""

import re
from dataclasses import dataclass
from functools import cache

USUAL_RANK = 5


@cache
def pattern(terms: str) -> re.Pattern[str]:
    """Finds any of the terms, as whole words."""
    forms = (re.escape(term).replace(r"\*", "[a-z]*").replace("_", " ") for term in terms.split())
    spelled = (re.sub("(?<!\\[)([aou])", r"\1e?", form) for form in sorted(forms, key=len, reverse=True))
    return re.compile(rf"(?<!\S)(?:{'|'.join(spelled)})(?!\S)")


@dataclass(frozen=True)
class Rule:
    """A heading means `field` if it has one of the `keys`, and otherwise only `helpers`, small words and a unit."""

    field: str
    keys: str
    helpers: str = ""
    rank: int = USUAL_RANK
    """Of two columns for one field, the higher rank is used."""


SMALL_WORDS = """
    the of to at on in for from per by a an one way ea each approx est estimated planned optional required
    de du des d l la le les au aux en sur par pour vers aller prevu* estim*
    der die das dem zur zum bis auf am im pro je von fur ca geplant* einfach*
    el los del al por para hasta do da dos no na ao ate em e y o ida previst* aprox
"""
# With one of these in it, a heading that is only partly understood is left alone.
OTHER_MATTERS = """
    $ € £ % price cost charge amount_due prix preis* precio preco valor tarif* hourly_rate eur usd
    phone tel* contact* kontakt* contato email fax foreman driver chauffeur fahrer conductor motorista
    load loads loading batch* chargement belad* lade* carga* leave depart* abfahrt salida saida return* retour ruck*
    round end finish* fin ende fim termino last actual* real reel* ist delivered poured livre geliefert* entregado
    entregue remaining rest* balance created entered booked updated printed placed taken size capacity capacite
    t ton tons tonne* tonelada* kg lb lbs m2 sq sf ft feet bags cement* ciment zement water eau wasser agua
    rebar joint* slump mix pump* pompe bomba type typ tipo class* code id # number nr wait* total_time
"""

OTHER_FIGURES = """
    cono abatimiento asentamiento affaissement ausbreitmass konsistenz abatimento strength mpa psi fck resistenc*
    resistance festigkeit agg* *korn* granul* arido brita air temp* trucks camion* viajes fuhren po pos line item boom
"""

_SITE = """
    site jobsite job project proj chantier projet baustelle bauvorhaben projekt obra proyecto projeto canteiro sitio
"""
CUSTOMER = "customer* cust client* contractor company builder entreprise kunde* auftraggeber firma empresa constru*"
_ORDER = "order orders commande cde auftrag* bestellung pedido orden encomenda"
_NAME = "name nom nombre nome bezeichnung"
_NUMBER = "# no nr num number n numero nummer id ref reference code codigo"
_TRUCK = """
    truck trucks load loads mixer* delivery deliveries camion* toupie* betonniere* voyage* livraison* chargement*
    lkw lkws fahrzeug* fahrmischer* mischer* fuhre* ladung* lieferung* caminh* betoneira* carga* viaje* viage*
    hormigonera* cuba* olla* mixer entrega*
"""
_SPAN = "time times duration length temps tps duree delai zeit dauer tiempo duracion tempo duracao"
_CONCRETE = """
    concrete mud pour beton coulage coulee betonnage betonage hormigon hormigonado concreto betao concretagem betonagem
    colado vaciado
"""
_PLANT = "plant yard depot centrale usine werk planta central usina"
_WANTED = """
    request* required req reqd rqstd wanted want desired needed need due promised scheduled sched target
    appointment appt called_for
    souhait* demande* desire* voulu* requis* gewunscht* wunsch* soll solicitad* desead* requerid* pedida desejad*
    pretendid* programad* agendad* marcad*
"""
_ARRIVAL = "arriv* eta ankunft* eintreffen llegada chegada"
_START = "start* begin* *beginn debut inicio comienzo comeco anfang"
_FIRST = "first 1st premier* 1er erste* primer* primeir* 1"
_CLOCK = "time heure horaire uhrzeit uhr zeit hora horario hour hr h hrs horas"
_DATE = "date day jour datum tag fecha dia data"
ANY_DATE = f"{_DATE} dt dte dat fec fch *datum"
_DELIVERY = """
    delivery deliver del deliv dely ship shipping dispatch supply service livraison livr expedition lieferung
    anlieferung entrega suministro servicio envio despacho fornecimento expedicao
"""
_PUMPING = "pump pumped pumping pomper pompage pumpen bombear bombeo bombeado bombeamento bombagem"
_UNLOAD = """
    unload* offload* off_load* discharg* disch dump* decharg* dech vidange entlad* ablad* entleer* descarg*
    descarreg* vertido standzeit tiempo_de_vaciado t_desc tiempo_desc tempo_desc
"""
_BETWEEN = "between btw apart entre zwischen"
_TRAVEL = """
    travel* drive driving journey transit trajet parcours deplacement fahrt anfahrt
    viaje trayecto recorrido traslado desplazamiento viagem trajeto trajecto percurso deslocamento deslocacao
"""
_SPACING = """
    spacing* space interval* gap headway frequency freq every espacement ecart frequence *abstand *intervall
    takt* *takt taktung espaciado espaciamiento separacion frecuencia espacamento frequencia
"""
_MAX_GAP = " ".join(f"max*_{gap} {gap}_max*" for gap in [*_SPACING.split(), "pause", "lucke"])

_CONTACT = "contact* kontakt* contato foreman polier encargado encarregado"
_OF_A_MIX = f"""
    {_NAME} {_NUMBER} {_CONCRETE} design description desc descripcion descricao type class classe clase tipo cod mpa psi
    compressive
"""
ELEMENT = """
    element elements work_item structure member component activity section area zone ouvrage partie_d_ouvrage bauteil
    bauabschnitt betonierabschnitt elemento estructura zona tajo peca estrutura pavimento
"""
"""The part of a building that is poured."""

RULES = (
    Rule("max_idle_minutes", "longest_idle max*_idle idle_limit", _SPAN),
    Rule("stand_minutes", "may_wait may_stand stand_minutes max*_standing", f"{_SPAN} truck site"),
    Rule("finish_by", "finish_by finished_by done_by latest_finish deadline fin_au_plus_tard finir_avant fertig_bis "
         "spatestes_ende terminar_antes hora_limite terminar_ate horario_limite", _CLOCK),
    Rule("load_size", "load_size load_qty load_quantity load_vol* max*_load "
         "per_load per_truck taille_*_charge* charge_max* par_camion par_toupie "
         "par_voyage ladungsgrosse fuhrengrosse lademenge max*_ladung pro_fuhre je_fuhre pro_lkw je_lkw carga_max* "
         "tamano_*_carga por_camion por_viaje por_carga por_caminhao por_viagem tamanho_*_carga",
         "size max* qty quantity volume* quantite menge cantidad quantidade"),
    Rule("trucks", "only_trucks only_these_trucks allowed_trucks trucks_allowed truck_numbers"),
    Rule("split", "several_plants split_plants"),
    Rule("may_decline", "may_decline may_be_declined"),
    Rule("latitude", "lat latitud* breitengrad", f"{_SITE} gps"),
    Rule("longitude", "lon lng long longitud* langengrad", f"{_SITE} gps"),
    Rule("position", "position gps coord* koordinaten posicion posicao lat_lon* lat_lng lat_/_l* latitude_longitude "
         "geoloca*", _SITE),
    Rule("plant", "plt source origin origen origem ship_from site_de_production ab_werk "
         "plant plants batch_plant depot branch centrale centrales usine werk *werk mischanlage anlage planta "
         "central usina filial", f"{_NAME} {_NUMBER} {_DELIVERY} {_CONCRETE} batch* supplying loading source origin "
         "origen origem depart chargement carga dosificadora dosadora"),
    Rule("max_gap_minutes", f"{_MAX_GAP} longest_gap gap_limit cold_joint hochstabstand maximalabstand",
         f"{_SPAN} {_TRUCK} {_BETWEEN} max* limit"),
    Rule(
        "setting_minutes",
        "setting set_time sets workab* time_limit prise abbinde* erstarr* verarbeit* fraguado pega",
        f"{_SPAN} {_CONCRETE}",
    ),
    Rule("priority", "priorit* prio priorid* importance urgency", f"{_SITE} {_ORDER} level"),
    Rule("will_call", "will_call willcall w_/_c sur_appel abruf", _ORDER),
    Rule("on_hold", "hold held attente suspend* suspens* zuruckgestellt pausiert gesperrt angehalten "
         "wartend wartestellung espera retenido pausad*", _ORDER),
    Rule("status", "status stat sts state statut etat estado estatus situacao situacion situation zustand "
         "auftragsstatus bestellstatus lieferstatus auftragsstand", f"{_SITE} {_ORDER} {_DELIVERY} pour booking code"),
    Rule("unit", "unit units uom um u_m unite einheit me unidad unidade un ud", "measure mesure medida qty"),
    Rule("note", "note notes comment* remark* instructions memo remarque* observa* obs bemerkung* anmerkung* notiz* "
         "hinweis* kommentar* nota notas comentario*", f"{_SITE} {_ORDER} {_DELIVERY} special driver"),
    Rule("requested", "heure_de_decharg* hora_de_descarga horario_de_descarga", rank=3),
    Rule("unload_minutes", _UNLOAD, f"{_SPAN} {_TRUCK} {_SITE} avg average"),
    Rule("pour_rate", "rate output throughput debit cadence rendement *leistung *rate *geschwindigkeit_beton ritmo "
         "rendimiento rendimento caudal vazao taxa tasa cadencia produtividade velocidad*_de_vaciado "
         "velocidad*_de_descarga velocidad*_de_colado velocidad*_de_hormigonado velocidad*_de_concretagem "
         "vitesse_de_coulage vitesse_de_betonnage einbaugeschwindigkeit betoniergeschwindigkeit pour_speed",
         f"{_CONCRETE} {_UNLOAD} {_DELIVERY} {_TRUCK} pouring placing placement pump* betonnage hormigonado "
         "colocacion lancamento bomb* pompe bombe* pompage horaire hourly"),
    Rule("speed", "speed vitesse *geschwindigkeit velocidad*", f"{_TRAVEL} {_TRUCK} avg average moyenne media"),
    Rule("spacing_minutes", f"{_SPACING} {_BETWEEN}", f"{_SPAN} {_TRUCK} {_ARRIVAL} {_WANTED}"),
    Rule("distance", "distance* dist distanz distancia* entf entfernung* *strecke *weg mileage kilometrage "
         "kilometraje quilometragem", f"{_SITE} {_PLANT} {_TRAVEL} haul road route trip"),
    Rule("travel_minutes", "fahrzeit fahrtzeit fahrdauer fahrtdauer anfahrtszeit anfahrtzeit anfahrzeit transportzeit "
         "wegzeit reisezeit haul_time haulage_time trip_time transport_time temps_de_route temps_de_transport "
         "tiempo_de_transporte tempo_de_transporte", f"{_SITE} {_PLANT}"),
    Rule("travel_minutes", _TRAVEL, f"{_SPAN} {_SITE} {_PLANT}", rank=4),
    Rule("demand", "qty quantity quantities quant qnty qt qte quantite* volume* vol volumen demand yardage cubage "
         "menge *menge kubatur cantidad cant cubicaje demanda quantidade qtd qtde qde bedarf",
         f"{_CONCRETE} {_ORDER} {_WANTED} {_SITE} {_PUMPING} total totale ordered commande* bestellt* gesamt"),
    Rule("requested", "vor_ort sur_place sur_chantier en_obra na_obra "
         "on_job onjob on_site onsite otj toj lieferzeit* liefertermin lieferbeginn wunschzeit "
         "wunschtermin anlieferzeit anlieferungszeit betonierbeginn betonzeit betonierzeit pumpbeginn "
         "beton_ab beton_um sollzeit wunschuhrzeit lieferuhrzeit",
         f"{_CLOCK} {_WANTED} {_FIRST} {_TRUCK} {_DATE} {_ARRIVAL} {_CONCRETE}", rank=6),
    Rule("date", f"{_DATE} weekday wochentag", rank=3),
    Rule("date", f"{_DATE} liefer*datum liefertag anlieferdatum betoniertag betonierdatum wunschdatum einbaudatum "
         "versanddatum ausfuhrungsdatum einsatzdatum", f"{_DELIVERY} {_CONCRETE} {_WANTED} {_START} job", rank=6),
    Rule("requested", _WANTED, f"{_CLOCK} {_DATE} {_FIRST} {_TRUCK} {_SITE} {_CONCRETE} {_ARRIVAL} {_START}",
         rank=7),
    Rule("requested", _ARRIVAL, f"{_CLOCK} {_DATE} {_FIRST} {_TRUCK} {_SITE} {_CONCRETE}", rank=6),
    Rule("requested", f"{_START} termin rdv rendez_vous when "
         "first_truck 1st_truck first_load 1st_load premier*_camion premier*_toupie 1er_camion erste*_lkw "
         "primer_camion primeiro_caminhao", f"{_CLOCK} {_DATE} {_CONCRETE} {_SITE} {_DELIVERY} {_PUMPING}"),
    Rule("requested", f"{_CLOCK} datetime", f"{_DATE} {_DELIVERY} {_SITE} {_CONCRETE} {_FIRST} and et und", rank=4),
    Rule("requested", _DELIVERY, rank=2),
    Rule("demand", "ordered amount order_size bestellt commandee", f"{_CONCRETE} total", rank=3),
    Rule("name", f"{_SITE} sitename jobname baustellenname projektname",
         f"{_NAME} {CUSTOMER} {_ORDER} {_DELIVERY}", rank=6),
    Rule("name", _NAME, _ORDER, rank=6),
    Rule("name", CUSTOMER, _NAME, rank=4),
    Rule("name", "location address destination place ship_to deliver_to lieu *adresse ort lieferort anschrift "
         "destino lugar direccion ubicacion local endereco morada", f"{_SITE} {_DELIVERY} {_NAME}", rank=3),
    Rule("name", ELEMENT, f"{_NAME} {_CONCRETE} description structural", rank=3),
    Rule("name", f"{_ORDER} {_SITE} ticket pour description", _NUMBER, rank=2),
    Rule("phone", "phone telephone tel telf tlf telefon* fone mobile mob cell celular movil telemovel portable handy* "
         "rufnummer", f"{_SITE} {CUSTOMER} {_NUMBER} {_CONTACT}"),
    Rule("phone", _CONTACT, f"{_SITE} {CUSTOMER} {_NUMBER}", rank=3),
    Rule("mix", "mix mixes recipe melange formule formula recette *sorte sorten* rezept* mezcla dosificacion traco",
         _OF_A_MIX, rank=6),
    Rule("mix", "product grade strength produit produkt *klasse festigkeit resistance producto resistencia produto fck "
         "mpa psi f_c gute betongute spec specification "
         "type_de_beton tipo_de_hormigon tipo_de_concreto tipo_de_betao concrete_type concrete_class", _OF_A_MIX),
    Rule("mix", "item article material artikel* articulo concepto artigo", _OF_A_MIX, rank=3),
    Rule("pumps", "pump pumps pompe pumpe betonpumpe bomba", f"{_NAME} {_NUMBER} required needed assigned type"),
    Rule("follows", "follows after suit apres folgt* despues sigue apos depois segue",
         f"{_ORDER} {_CONCRETE} poured auf"),
)  # fmt: skip

# What may stand beside a unit that is the heading's only clue, as in "Total yards" or "Miles to job".
_HAUL = "haul haulage trip route transport* away out"
BESIDE_A_UNIT = f"{_SITE} {_PLANT} {_CONCRETE} {_ORDER} {_WANTED} {_TRAVEL} {_HAUL} {_PUMPING} ordered total"
# "Minutes to job" is a travel time; "Minutes on site" and "Min per truck" are an unload time.
ON_THE_ROAD = f"{_HAUL} to_job to_site from_plant"
AT_THE_POUR = f"on_site on_job sur_chantier sur_place vor_ort en_obra na_obra pour vaciado {_TRUCK}"
LOADS = _TRUCK
OFTEN_MISSPELT = """
    quantity quantite quantidade cantidad volume distance distancia entfernung unload unloading discharge dechargement
    entladezeit descarga requested arrival spacing interval customer project chantier baustelle travel minutes
"""
OFTEN_SHORTENED = f"""
    {OFTEN_MISSPELT} time temps tiempo tempo duration duree drive offload trajet fahrzeit anfahrt viaje trayecto
    recorrido traslado viagem percurso deslocamento abladezeit entladung espacement abstand frecuencia frequency
    menge heure uhrzeit lieferzeit hora livraison entrega delivery client kunde status date fecha datum
"""
INITIALS = {
    "t": "time",
    "tm": "time",
    "tt": "travel",
    "hre": "heure",
    "mge": "menge",
    "ul": "unload",
    "fz": "fahrzeit",
    "ez": "entladezeit",
}
# Beside the time at which a pump or a crew arrives, this one is the concrete's.
CONCRETE_TIME = f"{_CONCRETE} betonier* betonzeit pumpbeginn pumping pompage bombeo bombeamento bombagem"
WANTED_TIME = f"{_WANTED} sollzeit"
"""A heading with one of these says that its time is the one that the customer wants."""
AN_EVENT = f"{_ARRIVAL} on_job onjob on_site onsite vor_ort sur_place sur_chantier en_obra na_obra {CONCRETE_TIME}"
"""A ticket log has the time at which each of these happened."""
ORDER_NUMBER = f"{_ORDER} auftragsn* bestelln* booking so"
NUMBER = f"{_NUMBER} no o"
JOB_NUMBER = "job ref reference referencia referenz dossier folio"
DELIVERY_NOTE = """
    ticket tkt docket slip delivery_note bl bon bon_de_livraison lieferschein* ls albaran remision remito boleta guia
    nota_fiscal nf romaneio
"""
TICKET = f"""
    {DELIVERY_NOTE} truck mixer vehicle load camion toupie vehicule lkw fahrzeug fahrmischer fuhre kennzeichen
    hormigonera olla matricula placa caminhao betoneira viatura
"""
# What differs from load to load of one order.
OF_A_TRIP = """
    load loaded loading batch* left leave* depart* to_job to_site plant yard wash* unload* return* back end finish* out
    ticket* print* driver pump* weight* gross tare net water temp* price amount total cum* running seq*
    signed signature received_by signataire unterschrift firmado recibido assinado recebido
    chargement retour lavage centrale fin chauffeur pompe poids eau prix montant cumul*
    belad* lade* abfahrt ruck* werk ende wasch* fahrer gewicht wasser preis* betrag
    carga salida regreso retorno planta lavado conductor chofer bomba peso agua precio importe acumul*
    saida usina central lavagem fim motorista preco valor
"""
SUPERSEDED = "old orig* previous prev was initial* alt alte ursprung* bisher* ancien* anterior* inicial*"
CHANGED = """
    rev revis* new chang* amend* updated corrected adj adjusted resched* moved postponed latest
    nouveau nouvel* modifi* corrig* rectifi* reporte* decale* deplace*
    neu neue neuer neues geandert* *anderung korrig* korrektur aktualisiert* verschoben* verlegt
    nuevo nueva cambi* corregid* actualizad* ajustad* reprogramad* aplazad*
    novo nova alter* atualizad* remarcad* reagendad* adiad*
"""
# "Rate" and its like may be a price; with one of these beside it, it is not.
POURING = f"{_CONCRETE} {_UNLOAD} {_PUMPING} pouring placing placement output throughput *leistung cadenc* ritmo vazao"
OF_THE_DELIVERY = f"{_DELIVERY} {_CONCRETE} liefer* anliefer* betonier* einbau* versand*"
# The date of the order may be that of the pour. A date of the paperwork never is.
OF_THE_ORDER = f"{_ORDER} ord ordered booked booking bestell* solicitud solicitacao"
OF_PAPERWORK = """
    entered entry created taken placed printed invoice* updated modified changed call* received quote payment
    saisi* creation factur* modifi* erfass* angelegt rechnung* eingang* geandert* anderungs* alta registro creacion
    emision emissao cadastro fatura* pago pagamento vencimiento vencimento
"""
ORDER_DATE = f"{OF_THE_ORDER} {OF_PAPERWORK}"
EXTRAS = """
    fib* faser* retard* verzoger* accel* acele* additi* aditiv* adjuvant* zusatz* colo* coul* farbe hot_water
    chute* barrow* conveyor tapis washout cash cod vat tax iva mwst tva sample* probe* muestra*
    new neu nouveau nuevo novo sms
"""
NOT_THE_ORDER = """
    pay* paid invoice* bill* pump* test* lab cube* paiement paye factur* pompe *zahlung* bezahlt rechnung* pago pagado
    pagamento fatura* bomba
"""
