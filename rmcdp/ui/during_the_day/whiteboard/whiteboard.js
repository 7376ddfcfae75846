// Draws what contents.py says, and sends `action` for a click. All text is set as text, never as HTML.
const SEARCH_FROM_ROWS = 20;
const YARD_TRUCKS_SHOWN = 6;
// After a stamp the rows move up, so a double click would land on another truck.
const SHORTEST_LOCK_MS = 700;
const LONGEST_LOCK_MS = 10000;

export default function draw({ data, parentElement, setTriggerValue }) {
  const board = (parentElement.whiteboard ??= create(parentElement));
  board.send = (action) => setTriggerValue("action", action);
  board.show(data);
}

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children.filter(Boolean));
  return made;
}

function create(parent) {
  const search = element("input", "wb-search");
  Object.assign(search, { type: "search", placeholder: "Find an order or truck", ariaLabel: "Find an order or truck" });
  const titles = [0, 1, 2].map(() => element("b", ""));
  const bodies = [0, 1, 2].map(() => element("div", "wb-body"));
  const legend = element(
    "span",
    "wb-legend",
    element("span", "wb-truck seen", "✓"),
    "seen",
    element("span", "wb-truck assumed", "\u00a0"),
    "assumed from the plan",
  );
  const extras = [null, legend, search];
  const columns = bodies.map((body, place) =>
    element("section", "wb-column", element("header", "", titles[place], extras[place]), body),
  );
  const root = element("div", "wb", ...columns);
  parent.append(root);

  const board = { show };
  const unfolded = new Set();
  let data = null;
  let drawn = "";
  let lockedAt = -Infinity;
  let unlocking = null;
  search.addEventListener("input", redraw);

  function show(fresh) {
    if (fresh.version !== data?.version) unlockAfter(lockedAt + SHORTEST_LOCK_MS - performance.now());
    data = fresh;
    redraw();
  }

  function unlockAfter(milliseconds) {
    clearTimeout(unlocking);
    unlocking = setTimeout(() => root.classList.remove("wb-locked"), Math.max(0, milliseconds));
  }

  function send(action) {
    if (action.stamp) {
      if (root.classList.contains("wb-locked")) return;
      root.classList.add("wb-locked");
      lockedAt = performance.now();
      unlockAfter(LONGEST_LOCK_MS);
    }
    board.send(action);
  }

  function redraw() {
    const wanted = search.value.trim().toLowerCase();
    // Drawing the same again would take the keyboard's focus away.
    const state = JSON.stringify([data.columns, wanted, [...unfolded]]);
    if (state === drawn) return;
    drawn = state;
    const rows = data.columns.slice(1).flatMap((column) => column.groups.flatMap((group) => group.rows));
    search.hidden = !wanted && rows.length < SEARCH_FROM_ROWS;
    data.columns.forEach((column, place) => {
      const groups = column.groups.map((group) => groupOf(group, wanted)).filter(Boolean);
      const { scrollTop } = bodies[place];
      titles[place].textContent = column.title;
      const nothing = element("p", "wb-empty", wanted ? "Nothing matches." : column.empty);
      bodies[place].replaceChildren(...(groups.length ? groups : [nothing]));
      bodies[place].scrollTop = scrollTop;
    });
  }

  function matches({ truck, order }, wanted) {
    const isTruck = truck && (truck.label === wanted || (isNaN(wanted) && says(truck.names, wanted)));
    return !wanted || isTruck || says(order?.about, wanted);
  }

  function says(text, wanted) {
    return Boolean(text?.toLowerCase().includes(wanted));
  }

  function groupOf(group, wanted) {
    const rows = group.rows.filter((row) => matches(row, wanted));
    const yard = group.yard?.filter((truck) => matches({ truck }, wanted));
    if (wanted && !rows.length && !yard?.length) return null;
    const heading = group.subject
      ? button("wb-link", group.heading, "Record a stop, or change its hours", () => send({ subject: group.subject }))
      : group.heading;
    const [shownRows, moreRows] = folded(rows, wanted ? Infinity : group.shown, `loads of ${group.heading}`);
    const [shownYard, moreYard] = folded(yard ?? [], YARD_TRUCKS_SHOWN, `yard of ${group.heading}`);
    const yardLabel = shownYard.length ? "In the yard" : "No truck in the yard";
    const firstWithoutDriver = shownYard.find((truck) => truck.lacksDriver);
    const inYard = shownYard.flatMap((truck) => [
      truck === firstWithoutDriver && element("span", "", "· driver not in"),
      truckOf(truck),
    ]);
    return element(
      "div",
      "wb-group",
      element("div", "wb-heading", heading, alertOf(group), moreRows),
      ...shownRows.map(rowOf),
      !rows.length && !wanted && element("p", "wb-empty", group.empty),
      yard && (yard.length || !wanted) && element("div", "wb-yard", yardLabel, ...inYard, moreYard),
    );
  }

  // Gives the items to show, and the button that shows or hides the rest, if there are any.
  function folded(items, most, name) {
    if (!(items.length > most)) return [items, null];
    const isOpen = unfolded.has(name);
    const toggle = button("wb-link wb-more", isOpen ? "Fewer" : `${items.length - most} more`, "", () => {
      if (!unfolded.delete(name)) unfolded.add(name);
      redraw();
    });
    return [isOpen ? items : items.slice(0, most), toggle];
  }

  function rowOf(row) {
    const line = element(
      "div",
      "wb-line",
      row.time && element("span", "wb-time", row.time),
      row.truck && truckOf(row.truck),
      row.order && orderOf(row.order),
      row.text && element("span", "wb-note", row.text),
      alertOf(row) || (row.note && element("span", row.text ? "wb-volume" : "wb-note", row.note)),
      ...(row.buttons ?? []).map(stampOf),
    );
    return element("div", row.alert ? "wb-row wb-overdue" : "wb-row", line, row.bar && barOf(row.bar, row.order));
  }

  function alertOf({ alert, note }) {
    return alert && Object.assign(element("span", "wb-alert", alert), { title: note ?? "" });
  }

  function truckOf({ label, about, known, subject }) {
    const text = known === "seen" ? `${label} ✓` : label;
    const made = button(`wb-truck ${known}`, text, about, () => send({ subject }));
    made.ariaLabel = about;
    return made;
  }

  function orderOf({ label, about, colour, subject }) {
    const made = button("wb-link wb-order", label, about, () => send({ subject }));
    made.style.setProperty("--colour", colour);
    return made;
  }

  function stampOf({ label, about, action, isUrgent }) {
    const made = button(isUrgent ? "wb-button wb-urgent" : "wb-button", label, "", () => send(action));
    made.ariaLabel = `${label} (${about})`;
    return made;
  }

  function barOf({ shares, about }, { colour }) {
    const parts = ["seen", "assumed", "coming"].map((kind, place) => {
      const part = element("i", kind);
      part.style.width = `${100 * shares[place]}%`;
      return part;
    });
    const bar = Object.assign(element("div", "wb-bar", ...parts), { title: about, role: "img", ariaLabel: about });
    bar.style.setProperty("--colour", colour);
    return bar;
  }

  function button(className, text, title, onclick) {
    return Object.assign(element("button", className, text), { type: "button", title, onclick });
  }

  return board;
}
