import pytest

from rmcdp.sheets.columns.headings import heading_unit, understand

HEADINGS = {
    "name": """Site|JOB|Job name|JobSite|site_name|Project|Customer|Customer / Job|Name|Order|Order #|Job No.|Client
        |Chantier|Nom du chantier|Baustelle|Bauvorhaben|Kunde|Obra|Nombre de la obra|Cliente|Nome da obra|Canteiro
        |Delivery address|Location|Pedido|Auftrag|Commande|N° commande|Destino|Local""",
    "demand": """Qty|QTY (CY)|Quantity|demand|Volume m³|Vol.|Yards|Yds|CY|yd³|Cubic Yards|Total yards|Order qty|m3|M³
        |Cubic metres|Ordered|Qty ordered|Amount|Concrete (m3)|Quantité|Qté (m³)|Volume béton|Cubage|Menge|Menge [m³]
        |Bestellmenge|Menge in cbm|Kubikmeter|Cantidad|Volumen (m3)|Metros cúbicos|Quantidade|Qtd.
        |Qtde (m³)|demand_m3""",
    "distance": """Distance|Dist.|Distance (km)|km|Miles|Miles to job|One-way miles|Haul (mi)|Haul distance|Mileage
        |Travel (km)|Travel distance|Distance from plant|Distance aller|Entfernung|Entfernung in km|Strecke|Distanz
        |Distancia|Distancia a obra (km)|Distância|Kilómetros|Trajet (km)|distance_km|Kms""",
    "travel_minutes": """Travel|Travel time|travel_minutes|Drive time (min)|Haul time|Haul (min)|Minutes to job
        |Distance (min)|Trajet|Temps de trajet|Durée du trajet (min)|Fahrzeit|Fahrtzeit (Min.)|Anfahrt|Tiempo de viaje
        |Trayecto (min)|Tempo de viagem|Tempo de percurso|Travel (h:mm)""",
    "unload_minutes": """Unload|Unload time|unload_minutes|Unloading (min)|Unload min/load|Discharge time|Offload
        |Unload time per truck|Minutes on site|Min per truck|Déchargement|Temps de déchargement (min)|Durée déchargement
        |Entladezeit|Entladung (min)|Entladedauer|Abladezeit|Descarga|Tiempo de descarga|Tempo de descarga (min)
        |Unload (min/yd)|Pour time (min)|Time on site (min)|Vidange""",
    "requested": """Requested|Requested time|Time|Start|Start time|On job|On Job Time|Time on job|On site|Arrival|ETA
        |Delivery time|First truck|1st truck on site|Req. time|Pour time|Pour start|Date/Time|Due|Time (hh:mm)|Heure
        |Heure demandée|Heure de livraison|Heure d'arrivée|Heure souhaitée|Début|Uhrzeit|Lieferzeit|Wunschzeit|Beginn
        |Ankunft|Termin|Gewünschte Zeit|Gewuenschte Uhrzeit|Zeit|Hora|Hora solicitada|Hora de entrega|Hora de llegada
        |Hora en obra|Horário|Hora de chegada|Horário de início|Hora pedida|Startzeit|Hora de descarga|First load
        |Requested delivery time|Delivery date/time|Ankunftszeit|Date et heure""",
    "spacing_minutes": """Spacing|Truck spacing (min)|spacing_minutes|Interval|Minutes between trucks|Time between loads
        |Intervalle|Espacement|Cadence (min)|Abstand|Takt|Taktzeit|Lieferabstand|Intervalo|Intervalo entre camiones
        |Frecuencia|Espaçamento|Rate (min)""",
    "pour_rate": """Pour rate|Rate|Rate (yd³/h)|m³/h|Yards per hour|CY/hr|yph|Loads per hour|Trucks/hr|Débit (m³/h)
        |Cadence|Einbauleistung|Leistung m3/Std|Ritmo de vaciado|Rendimiento|m3 por hora|Vazão|Taxa de concretagem
        |Unload rate (m³/h)|Spacing (yd/hr)|Placement rate|Velocidad de vaciado (m³/h)|Pour speed|Unload rate""",
    "max_gap_minutes": "Max gap|max_gap_minutes|Longest gap (min)|Écart max|Max. Abstand|Intervalo máximo",
    "setting_minutes": "Setting time|setting_minutes|Sets in (min)|Temps de prise|Abbindezeit|Tiempo de fraguado",
    "speed": "Speed|Speed (mph)|km/h|Vitesse|Geschwindigkeit|Velocidad|Velocidade média",
    "priority": "Priority|Priorité|Priorität|Prioridad|Prioridade",
    "on_hold": "On hold|on_hold|Hold?|En attente|Zurückgestellt|En espera",
    "note": "Note|Notes|Comments|Remarques|Bemerkung|Observaciones|Observações|Obs.",
    "date": "Date|Delivery date|Datum|Lieferdatum|Fecha|Data",
    "load_size": "Load size|Max load (m³)|m³ per truck|Fuhrengröße|m3 por viaje",
    "plant": "Plant|Batch plant|Centrale|Lieferwerk|Planta|Usina",
    "will_call": "Will call|W/C|Sur appel|Auf Abruf",
    "mix": "Mix|Mix design|Product code|Strength|Formule|Betonsorte|Rezeptur|Tipo de hormigón|Traço|Item description",
    "phone": "Phone|Job phone|Site contact|Tél.|Telefon|Teléfono|Celular",
    "pumps": "Pump|Pump no.|Pompe|Pumpe|Bomba",
    "follows": "Follows|Poured after|Après|Folgt auf|Después de|Após",
    None: """Slump|Driver phone|Pump time|Load time|Batch time|Loads|Truck|Truck size|End time|Price
        |Qty (tons)|Area m2|Round trip|Round trip miles|Rebar spacing|Order date|Driver|PO|Time (min)|Haul|Yard
        |Delivered qty|Leave plant|Min|Max aggregate|Ladezeit|Hora de carga|Total|Time ordered
        |Rate ($/yd)|Route|Trip|Transport|Desc""",
}


@pytest.mark.parametrize("field", HEADINGS)
def test_the_trades_words_are_understood_and_no_others(field):
    found = {heading.strip(): understand(heading.strip()) for heading in HEADINGS[field].split("|")}
    assert {text: meaning for text, meaning in found.items() if (meaning and meaning.field) != field} == {}


@pytest.mark.parametrize(
    ("heading", "kind", "symbol"),
    [
        ("Qty (CY)", "volume", "yd³"),
        ("Menge in cbm", "volume", "m³"),
        ("Volume", "volume", None),
        ("Miles to job", "distance", "miles"),
        ("Distance (m)", "distance", "m"),
        ("Travel (h)", "duration", "h"),
        ("Travel (h:mm)", "duration", None),
        ("Yards per hour", "rate", "yd³/h"),
    ],
)
def test_a_heading_may_name_its_unit(heading, kind, symbol):
    unit = heading_unit(heading, kind)
    assert (unit and unit.symbol) == symbol
