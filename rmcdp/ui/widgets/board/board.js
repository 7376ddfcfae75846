// The board's behaviour. bars.js comes before this in the same module.
// It sends one action at a time, and takes no other until the page has answered with a new `version`.

const HINTS = {
  site: "Drag a load to another time, or a whole pour by the strip above it.",
  truck: "Drag a load to another truck, or to another time.",
  plant: "Drag an order to another plant, or to another time.",
};
const KEYS = "Keys: arrows choose a bar, Shift+arrows move it, Enter drops it, Esc cancels, Delete lifts its pin.";
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
// A hand that drags to another row also strays sideways by about this much.
const STRAY_PIXELS = 12;

class Board {
  constructor(parent) {
    this.root = parent.appendChild(element("div", "board"));
    const top = this.root.appendChild(element("div", "board-top"));
    this.status = top.appendChild(element("div", "board-status"));
    this.status.setAttribute("role", "status");
    this.legend = top.appendChild(element("div", "board-legend"));
    top.append(
      this.button("−", "Zoom out", () => this.timeline.zoomOut(0.6, { animation: false })),
      this.button("+", "Zoom in", () => this.timeline.zoomIn(0.6, { animation: false })),
      this.button("Whole day", "Show the whole day", () => this.fit()),
    );
    this.area = this.root.appendChild(element("div", "board-area"));
    Object.assign(this.area, { tabIndex: 0, role: "application", ariaLabel: `The board. ${KEYS}` });
    this.area.addEventListener("keydown", (event) => this.onKey(event));
    this.area.addEventListener("focus", () => this.area.matches(":focus-visible") && this.say(KEYS));
    // The library measures a drag from its first movement, so a quick hand would fall short.
    this.area.addEventListener("pointerdown", (event) => (this.pressedAt = event.clientX), true);
    this.area.addEventListener("pointermove", (event) => (this.pixels = event.clientX - this.pressedAt), true);
    this.items = new vis.DataSet();
    this.groups = new vis.DataSet();
  }

  button(text, title, onclick) {
    return Object.assign(element("button", "", text), { type: "button", title, ariaLabel: title, onclick });
  }

  show(data, send) {
    this.send = send;
    if (data.version === this.data?.version) return;
    const isNewView = data.scope !== this.data?.scope;
    if (isNewView) this.close();
    this.data = data;
    this.bars = new Map(data.bars.map((bar) => [bar.id, bar]));
    this.rows = new Map(data.rows.map((row) => [row.id, row]));
    this.held = null;
    this.root.ariaBusy = "false";
    this.legend.replaceChildren(...data.legend.map(([kind, label]) => element("span", `board-key-${kind}`, label)));
    replaceAll(this.groups, data.rows.map(toGroup));
    replaceAll(this.items, [...data.bars.map(toItem), ...this.past()]);
    this.timeline ??= this.open();
    if (!this.bars.get(this.chosen)?.move) this.chosen = null;
    this.timeline.setSelection(this.chosen ?? []);
    this.say(HINTS[data.view]);
  }

  past() {
    const { now, window } = this.data;
    const shade = { id: "past", type: "background", className: "board-past", content: "", bar: {} };
    return now === null ? [] : [{ ...shade, start: toDate(Math.min(now, window[0]) - DAY), end: toDate(now) }];
  }

  open() {
    const { view, height, window } = this.data;
    const timeline = new vis.Timeline(this.area, this.items, this.groups, {
      start: toDate(window[0]),
      end: toDate(window[1]),
      min: toDate(window[0] - DAY / 4),
      max: toDate(window[1] + DAY),
      zoomMin: 30 * MINUTE,
      moment: (date) => vis.moment(date).utc(),
      format: { minorLabels: (date) => clock(toMinute(date)) },
      showMajorLabels: false,
      showCurrentTime: false,
      orientation: { axis: "top", item: "top" },
      maxHeight: height,
      verticalScroll: true,
      zoomKey: "ctrlKey",
      stack: view === "plant",
      groupOrder: "order",
      groupHeightMode: "fixed",
      margin: { axis: 2, item: { horizontal: 0, vertical: 2 } },
      editable: { updateTime: true, updateGroup: true },
      itemsAlwaysDraggable: { item: true, range: false },
      snap: null,
      template: barContent,
      groupTemplate: rowLabel,
      onMoving: (item, accept) => accept(this.dragged(item)),
      onMove: (item, accept) => {
        accept(item);
        this.drop();
      },
      onInitialDrawComplete: () => this.root.classList.add("board-drawn"),
    });
    // Version 8.5.4 leaves this unset, and then misses a drag straight up or down.
    timeline.itemSet.hammer.get("pan").set({ direction: vis.Hammer.DIRECTION_ALL });
    timeline.on("select", ({ items }) => this.choose(items[0]));
    return timeline;
  }

  close() {
    this.timeline?.destroy();
    this.timeline = null;
    this.root.classList.remove("board-drawn");
  }

  fit() {
    this.timeline.setWindow(...this.data.window.map(toDate), { animation: false });
  }

  say(text) {
    this.status.textContent = text;
  }

  get isBusy() {
    return this.root.ariaBusy === "true";
  }

  get pixelsAMinute() {
    const { start, end } = this.timeline.getWindow();
    return this.area.querySelector(".vis-center").clientWidth / ((end - start) / MINUTE);
  }

  // The bar's own row, unless the other stands for another truck or plant.
  target(bar, rowId) {
    const [own, other] = [this.rows.get(bar.row), this.rows.get(rowId)];
    return other && (other.truck !== own.truck || (other.plant && other.plant !== own.plant)) ? other : own;
  }

  dragged(item) {
    const bar = this.bars.get(item.id);
    const row = this.target(bar, item.group);
    const { at, step } = bar.move;
    const minutes = this.pixels / this.pixelsAMinute;
    const isStray = Math.abs(this.pixels) < (row.id === bar.row ? 3 : STRAY_PIXELS);
    const round = this.pixelsAMinute < 4 ? 5 : 1;
    const shift = step > 1 ? Math.round(minutes / step) * step : Math.round((at + minutes) / round) * round - at;
    return { ...item, ...this.hold(bar, isStray ? 0 : shift, row) };
  }

  // Notes where the bar would drop and says so. Returns its place.
  hold(bar, shift, row) {
    const { site, number, at } = bar.move;
    const move = { site, number };
    if (shift) move.unload_start = at + shift;
    if (row.id !== bar.row) Object.assign(move, { truck: row.truck, plant: row.plant });
    this.held = { bar, shift, row, move };
    const words = [
      shift && `unloads at ${clock(at + shift)} (${Math.abs(shift)} min ${shift > 0 ? "later" : "sooner"})`,
      move.truck && `on truck ${move.truck}`,
      move.plant && `the whole order from ${move.plant}`,
    ];
    this.say(`${site}${number ? `, load ${number}` : ""}: ${words.filter(Boolean).join(", ") || "as planned"}`);
    return { start: toDate(bar.start + shift), end: toDate(bar.end + shift), group: row.id };
  }

  drop() {
    if (!this.held) return;
    const { bar, shift, row, move } = this.held;
    this.chosen = bar.id;
    if (shift || row.id !== bar.row) this.act({ move });
    else this.release();
  }

  release() {
    if (this.held) this.items.update(toItem(this.held.bar));
    this.held = null;
    this.say(HINTS[this.data.view]);
  }

  act(action) {
    this.root.ariaBusy = "true";
    this.say("Re-planning…");
    this.send("action", { ...action, version: this.data.version });
  }

  choose(id) {
    if (this.isBusy) return;
    this.release();
    this.chosen = id ?? null;
    if (id) this.say(this.bars.get(id).about.join(" · "));
  }

  onKey(event) {
    const [bar, arrow] = [this.bars.get(this.chosen), ARROWS[event.key]];
    if (!arrow && !["Enter", "Escape", "Delete"].includes(event.key)) return;
    event.preventDefault();
    if (this.isBusy) return;
    if (arrow && bar && event.shiftKey) this.nudge(bar, ...arrow);
    else if (arrow) this.chooseNext(bar, ...arrow);
    else if (event.key === "Enter") this.drop();
    else if (event.key === "Escape") this.release();
    else if (bar?.pins.length) this.act({ lift: { site: bar.move.site, numbers: bar.pins } });
  }

  nudge(bar, across, down) {
    const { shift, row } = this.held ?? { shift: 0, row: this.rows.get(bar.row) };
    const own = this.rows.get(bar.row);
    const rows = this.data.rows.filter((one) => one === own || (one.orders === undefined && this.target(bar, one.id) === one));
    const next = rows[rows.indexOf(row) + down] ?? row;
    const step = bar.move.step > 1 ? bar.move.step : 5;
    this.items.update({ id: bar.id, ...this.hold(bar, shift + across * step, next) });
    this.reveal(bar.id);
  }

  chooseNext(bar, across, down) {
    const movable = this.data.bars.filter((one) => one.move).sort((one, other) => one.start - other.start);
    const rows = this.data.rows.map((row) => movable.filter((one) => one.row === row.id)).filter((own) => own.length);
    const place = rows.findIndex((own) => own.includes(bar));
    const distance = (one) => Math.abs(one.start - bar.start);
    let next = rows[0]?.[0];
    if (bar && across) next = rows[place][rows[place].indexOf(bar) + across];
    if (bar && down) next = rows[place + down]?.reduce((best, one) => (distance(one) < distance(best) ? one : best));
    if (!next) return;
    this.choose(next.id);
    this.timeline.setSelection(next.id);
    this.reveal(next.id);
  }

  reveal(id) {
    const drawn = [...this.area.querySelectorAll("[data-bar]")].find((own) => own.dataset.bar === id);
    const [box, frame] = [drawn, this.area.querySelector(".vis-center")].map((own) => own?.getBoundingClientRect());
    if (!box || box.top < frame.top || box.bottom > frame.bottom || box.right < frame.left || box.left > frame.right) {
      this.timeline.focus(id, { animation: false, zoom: false });
    }
  }
}

export default function ({ parentElement, data, setTriggerValue }) {
  const show = () => (parentElement.board ??= new Board(parentElement)).show(data, setTriggerValue);
  if (globalThis.vis) show();
  else addEventListener("vis-timeline-loaded", show, { once: true });
  return () => {
    removeEventListener("vis-timeline-loaded", show);
    // Streamlit also calls this between runs, when the board stays.
    setTimeout(() => parentElement.isConnected || parentElement.board?.close());
  };
}
