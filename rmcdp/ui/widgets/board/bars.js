// From the rows and bars of charts/gantt/board.py to vis-timeline's groups and items.
// Users' text only ever goes into textContent and attributes.

const MINUTE = 60000;
const DAY = 24 * 60;
const MIDNIGHT = Date.UTC(2001, 0, 2);

const toDate = (minute) => new Date(MIDNIGHT + minute * MINUTE);
const toMinute = (date) => Math.round((date.valueOf() - MIDNIGHT) / MINUTE);

function clock(minute) {
  const days = Math.floor(minute / DAY);
  const time = toDate(minute).toISOString().slice(11, 16);
  return days ? `${time} ${days > 0 ? "+" : ""}${days} day` : time;
}

function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function toGroup(row, order) {
  return { id: row.id, order, row, content: "", className: `board-row-${row.kind ?? "plain"}`, subgroupOrder: "lane" };
}

function rowLabel(group) {
  const label = element("div", "board-label");
  if (!group) return label;
  const { row } = group;
  const orders = row.orders ?? [];
  const mixes = orders.map((order) => order.mix).filter(Boolean).join(" → ");
  label.title = [row.label, mixes].filter(Boolean).join(" · ");
  label.append(element("span", "board-name", row.label));
  for (const order of orders) {
    label.append(element("b", "", `#${order.number}`));
    label.lastChild.style.color = order.colour;
  }
  if (mixes) label.append(element("span", "board-note board-mixes", mixes));
  if (row.note) label.append(element("span", "board-note", row.note));
  if (row.warning) label.append(element("span", "board-warning", row.warning));
  return label;
}

function toItem(bar) {
  const item = { id: bar.id, group: bar.row ?? undefined, start: toDate(bar.start), end: toDate(bar.end), content: "", bar };
  // A shade, such as a wait or a stop, has nothing to say about itself.
  if (!bar.about) return { ...item, type: "background", className: `board-${bar.kind}` };
  const states = [bar.move && "board-movable", bar.left && "board-left", bar.pins?.length && "board-pinned"];
  const [from, to] = (bar.unloading ?? [bar.start, bar.end]).map((at) => (100 * (at - bar.start)) / (bar.end - bar.start));
  const lane = bar.kind === "pour" ? {} : { subgroup: `lane ${bar.lane ?? 0}`, lane: bar.lane ?? 0 };
  return {
    ...item,
    ...lane,
    type: "range",
    className: [`board-${bar.kind}`, ...states].filter(Boolean).join(" "),
    style: `--colour: ${bar.colour}; --from: ${from}%; --to: ${to}%`,
    selectable: Boolean(bar.move),
    editable: { updateTime: Boolean(bar.move), updateGroup: Boolean(bar.move), remove: false },
  };
}

function barContent(item) {
  const content = element("div", "board-text", item?.bar.text ?? "");
  if (item?.bar.about) {
    content.title = item.bar.about.join("\n");
    content.dataset.bar = item.bar.id;
  }
  return content;
}

// Leaves alone what has not changed, so that a large day is not drawn anew.
function replaceAll(dataSet, entries) {
  const ids = new Set(entries.map((entry) => entry.id));
  const changed = entries.filter((entry) => JSON.stringify(dataSet.get(entry.id)) !== JSON.stringify(entry));
  const stale = [...dataSet.getIds().filter((id) => !ids.has(id)), ...changed.map((entry) => entry.id)];
  dataSet.remove(stale);
  dataSet.add(changed);
}

