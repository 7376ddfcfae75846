// Draws what `charts/map.py` describes. Leaflet is loaded before this, as `L`.
const TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
const CREDIT = '© <a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a> contributors';

function element(className, text) {
  return Object.assign(document.createElement("span"), { className, textContent: text });
}

function marker(place, onClick) {
  const mark = element(`mark ${place.kind}${place.chosen ? " chosen" : ""}`, place.label);
  mark.style.background = place.colour;
  if (place.named || place.chosen) mark.append(element("name", place.name));
  const size = place.kind === "plant" ? 26 : 18;
  const icon = L.divIcon({ html: mark, className: "", iconSize: [size, size] });
  const options = { icon, title: `${place.name}. ${place.detail}`, zIndexOffset: place.kind === "plant" ? 500 : 0 };
  return L.marker(place.at, options).on("click", onClick);
}

// The map outlives each run of the page, so that it stays where the user moved it.
function start(parent) {
  const frame = parent.appendChild(Object.assign(document.createElement("div"), { className: "map" }));
  const map = L.map(frame, { zoomSnap: 0.25, maxZoom: 19, scrollWheelZoom: false }).setView([25, 0], 2);
  map.attributionControl.setPrefix(false);
  const tiles = L.tileLayer(TILES, { attribution: CREDIT, maxZoom: 19 });
  const view = { map, frame, tiles, places: L.layerGroup().addTo(map) };
  view.fit = () => {
    map.invalidateSize();
    if (view.points?.length && frame.clientWidth) {
      const roomForNames = { paddingTopLeft: [50, 30], paddingBottomRight: [140, 30] };
      map.fitBounds(view.points, { ...roomForNames, maxZoom: 12, animate: false });
    }
  };
  new ResizeObserver(view.fit).observe(frame);
  map.on("click", (event) => view.pick(event));
  // The wheel scrolls the page until the map has been clicked.
  map.on("focus", () => map.scrollWheelZoom.enable()).on("blur", () => map.scrollWheelZoom.disable());
  return view;
}

export default function draw({ data, parentElement, setTriggerValue }) {
  const view = (parentElement.rmcdpMap ??= start(parentElement));
  const { map, frame, places, tiles } = view;
  view.pick = ({ latlng }) => data.picking && setTriggerValue("picked", [latlng.lat, latlng.wrap().lng]);
  frame.classList.toggle("picking", data.picking);
  if (data.streets) tiles.addTo(map);
  else tiles.remove();
  view.scale?.remove();
  view.scale = L.control.scale({ metric: data.units !== "us", imperial: data.units === "us" }).addTo(map);
  places.clearLayers();
  for (const line of data.lines) {
    places.addLayer(L.polyline(line.ends, { color: line.colour, weight: 2, opacity: 0.6, interactive: false }));
  }
  for (const place of data.markers) places.addLayer(marker(place, view.pick));
  const known = new Set(view.points?.map(String));
  view.points = data.markers.map((place) => place.at);
  const isNew = (point) => !known.has(String(point));
  const outOfSight = view.points.some((point) => isNew(point) && !map.getBounds().contains(point));
  if (outOfSight || (!known.size && map.getZoom() < 5)) view.fit();
}
