// Plays the data of charts/playback.py. Names are only ever drawn on a canvas or set as textContent.

const MOST_NAMED_SITES = 12;
const MARGIN = { x: 70, y: 28 };

function clock(minute) {
  const two = (number) => String(Math.floor(number)).padStart(2, "0");
  return `${two((minute / 60) % 24)}:${two(minute % 60)}${minute >= 1440 ? " +1 day" : ""}`;
}

function waitedBy(day, minute) {
  return day.waits.reduce((sum, [, start, end]) => sum + Math.max(0, Math.min(minute, end) - start), 0);
}

// A map keeps its proportions; a sketch fills the canvas.
function fit(data, width, height) {
  const scale = (axis, room) => {
    const values = data.places.map((place) => place[axis]);
    const low = Math.min(...values), high = Math.max(...values);
    return { middle: (low + high) / 2, factor: (room - 2 * MARGIN[axis]) / Math.max(high - low, 1e-4) };
  };
  const x = scale("x", width), y = scale("y", height);
  const least = Math.min(x.factor, y.factor), stretch = data.onMap ? 1 : 2.5;
  return data.places.map((place) => ({
    ...place,
    x: width / 2 + (place.x - x.middle) * Math.min(x.factor, least * stretch),
    y: height / 2 + (place.y - y.middle) * Math.min(y.factor, least * stretch),
  }));
}

function circle(pen, x, y, radius) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

function drawSites(pen, data, day, places, minute, ink) {
  const few = places.filter((place) => !place.plant).length <= MOST_NAMED_SITES;
  const waiting = new Map(
    day.waits.filter(([, start, end]) => start <= minute && minute < end).map(([site, start]) => [site, minute - start]),
  );
  const pours = new Map(day.pours.map(([site, start, end]) => [site, { start, end }]));
  places.forEach((place, index) => {
    if (place.plant) return;
    const pour = pours.get(index), radius = few ? 9 : 6;
    const done = pour ? Math.min(Math.max((minute - pour.start) / (pour.end - pour.start), 0), 1) : 0;
    pen.globalAlpha = done === 1 ? 0.35 : 1;
    pen.strokeStyle = pen.fillStyle = place.colour;
    pen.lineWidth = 1.5;
    circle(pen, place.x, place.y, radius);
    pen.stroke();
    pen.beginPath();
    pen.moveTo(place.x, place.y);
    pen.arc(place.x, place.y, radius, -Math.PI / 2, (done * 2 - 0.5) * Math.PI);
    pen.fill();
    pen.globalAlpha = 1;
    const name = place.name.length > 20 ? `${place.name.slice(0, 19)}…` : place.name;
    pen.fillStyle = ink;
    if (few) pen.fillText(day.declined.includes(index) ? `${name} (declined)` : name, place.x, place.y + 22);
    if (waiting.has(index)) {
      pen.strokeStyle = pen.fillStyle = data.colours.waiting;
      pen.lineWidth = 3;
      circle(pen, place.x, place.y, radius + 4);
      pen.stroke();
      pen.fillText(`${Math.ceil(waiting.get(index))} min`, place.x, place.y - radius - 7);
    }
  });
}

function draw(canvas, data, day, minute) {
  const width = canvas.clientWidth, height = canvas.clientHeight, ratio = window.devicePixelRatio || 1;
  Object.assign(canvas, { width: width * ratio, height: height * ratio });
  const pen = canvas.getContext("2d"), places = fit(data, width, height), style = getComputedStyle(canvas);
  pen.scale(ratio, ratio);
  Object.assign(pen, { font: `12px ${style.fontFamily}`, textAlign: "center" });
  const moving = day.moves.filter(([, , start, end]) => start <= minute && minute < end);
  pen.strokeStyle = "rgba(127, 140, 154, 0.25)";
  pen.beginPath();
  for (const [from, to] of moving) {
    pen.moveTo(places[from].x, places[from].y);
    pen.lineTo(places[to].x, places[to].y);
  }
  pen.stroke();
  drawSites(pen, data, day, places, minute, style.color);
  pen.fillStyle = style.color;
  for (const plant of places.filter((place) => place.plant)) {
    pen.fillRect(plant.x - 7, plant.y - 7, 14, 14);
    pen.fillText(plant.name.slice(0, 20), plant.x, plant.y + 21);
  }
  const parked = new Map();
  for (const [from, to, start, end, site] of moving) {
    const share = (minute - start) / (end - start), a = places[from], b = places[to];
    if (from === to) parked.set(from, (parked.get(from) || 0) + 1);
    const aside = from === to ? 6 + 11 * parked.get(from) : 0;
    pen.save();
    pen.translate(a.x + (b.x - a.x) * share + aside, a.y + (b.y - a.y) * share);
    pen.rotate(Math.atan2(b.y - a.y, b.x - a.x));
    pen.fillStyle = pen.strokeStyle = site === null ? data.colours.empty : places[site].colour;
    pen.lineWidth = 1.3;
    pen.strokeRect(-5, -3, 10, 6);
    if (site !== null) pen.fillRect(-5, -3, 10, 6);
    pen.restore();
  }
  return moving.length;
}

export default function ({ parentElement, data }) {
  const find = (selector) => parentElement.querySelector(selector);
  const button = find("button"), scrubber = find("input"), [first, last] = data.window;
  const sections = data.days.map(() => find("template").content.firstElementChild.cloneNode(true));
  const most = Math.max(1, ...data.days.map((day) => waitedBy(day, Infinity)));
  // The component is run again whenever the page is, and then goes on where it was.
  const state = (find(".player").state ??= {
    minute: first,
    playing: !matchMedia("(prefers-reduced-motion: reduce)").matches,
  });
  let frame, drawnAt;

  function show() {
    scrubber.value = state.minute;
    find(".clock").textContent = clock(state.minute);
    button.textContent = state.playing ? "Pause" : "Play";
    data.days.forEach((day, index) => {
      const part = (selector) => sections[index].querySelector(selector);
      const out = draw(part("canvas"), data, day, state.minute), waited = Math.floor(waitedBy(day, state.minute));
      part("b").textContent = day.title;
      part(".trucks").textContent = `${out} ${out === 1 ? "truck" : "trucks"} at work`;
      part(".waited").textContent = `${waited.toLocaleString("en")} min of waiting`;
      Object.assign(part(".meter div").style, { width: `${(100 * waited) / most}%`, background: data.colours.waiting });
    });
  }

  function advance(now) {
    const seconds = Math.min(0.2, (now - (drawnAt ?? now)) / 1000);
    state.minute = Math.min(last, state.minute + (seconds * (last - first)) / find("select").value);
    state.playing = state.minute < last;
    drawnAt = now;
    show();
    if (state.playing) frame = requestAnimationFrame(advance);
  }

  function play(playing) {
    cancelAnimationFrame(frame);
    if (playing && state.minute >= last) state.minute = first;
    [state.playing, drawnAt] = [playing, undefined];
    show();
    if (playing) frame = requestAnimationFrame(advance);
  }

  find(".days").replaceChildren(...sections);
  Object.assign(scrubber, { min: first, max: last });
  button.onclick = () => play(!state.playing);
  scrubber.oninput = () => {
    state.minute = Number(scrubber.value);
    play(false);
  };
  const resized = new ResizeObserver(show);
  resized.observe(find(".days"));
  find(".player").stop?.();
  // The page has a Play button too, and sends a new token for each press.
  const pressed = Boolean(data.press) && data.press !== state.press;
  if (pressed) state.press = data.press;
  play(pressed || state.playing);
  return (find(".player").stop = () => {
    cancelAnimationFrame(frame);
    resized.disconnect();
  });
}
