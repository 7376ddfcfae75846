// Asks the server every second whether anything in the data folder has changed. That costs no run of the page.
// If so it sends `check`, with what the user is in the middle of, and following.py decides whether to draw again.
const STAMP_ADDRESS = "/rmcdp/folder-stamp";
const POLL_MS = 1000;
const QUIET_MS = 700;
const TABLE = '[data-testid="stDataFrame"], .gdg-clip-region';
const FORM = '[data-testid="stForm"]';
const DIALOG = '[data-testid="stDialog"]';
const OPEN_CELL = ".gdg-input";

export default function watch({ setTriggerValue }) {
  window.rmcdpFollowing ??= start();
  window.rmcdpFollowing.send = (check) => setTriggerValue("check", check);
}

function start() {
  const following = { send: () => {} };
  let lastSent = null;
  let actedAt = -Infinity;
  let pointerIsDown = false;
  let unsentBox = null;
  let begunForm = null;

  const on = (type, handle) => window.addEventListener(type, handle, true);
  for (const type of ["keydown", "pointerdown", "pointerup"]) on(type, () => (actedAt = performance.now()));
  for (const type of ["pointerdown", "pointermove", "pointerup", "pointercancel"]) {
    on(type, (event) => (pointerIsDown = event.buttons > 0));
  }
  on("input", ({ target }) => {
    if (target.closest(FORM)) begunForm = target.closest(FORM);
    else if (target.matches("textarea, input[type=text], input[type=number]")) unsentBox = target;
  });
  on("focusout", () => (unsentBox = null));
  on("keydown", ({ key, target }) => {
    if (key === "Enter" && target.matches("input")) unsentBox = null;
  });

  const activity = () => ({
    // A form's boxes outlive a redraw. These might be drawn anew, or changed under the cursor.
    typing: Boolean(
      document.querySelector(`${OPEN_CELL}, ${DIALOG}`) ||
        unsentBox?.isConnected ||
        document.activeElement?.closest(TABLE)?.closest(FORM),
    ),
    formBegun: Boolean(begunForm?.isConnected),
    inTable: Boolean(document.activeElement?.closest(TABLE)),
  });

  // Streamlit would merge `check` with a click or an edit of the same moment, and run only a part of the page for it.
  const isQuiet = () =>
    document.querySelector('[data-testid="stApp"]')?.dataset.testScriptState === "notRunning" &&
    !pointerIsDown &&
    performance.now() - actedAt > QUIET_MS;

  async function folderStamp() {
    const answer = await fetch(STAMP_ADDRESS, { cache: "no-store" });
    // The password was set or changed, or the log-in has ended: the server now has the log-in page here.
    if (answer.status === 401) location.reload();
    // Behind a proxy that does not pass this address on, every poll counts as a change.
    const understood = answer.ok && answer.headers.get("content-type")?.startsWith("text/plain");
    return understood ? answer.text() : String(Date.now());
  }

  async function poll() {
    // A tab out of sight would plan each half-finished edit for nobody. It catches up when it is shown.
    if (document.hidden) return;
    const stamp = await folderStamp().catch(() => null);
    if (stamp === null || !isQuiet()) return;
    const check = activity();
    const state = JSON.stringify([stamp, check.typing, check.formBegun]);
    if (state !== lastSent) following.send(check);
    lastSent = state;
  }

  // The running clock waits for the same pauses.
  Object.assign(following, { activity, isQuiet, idleMs: () => performance.now() - actedAt });
  setInterval(poll, POLL_MS);
  document.addEventListener("visibilitychange", poll);
  return following;
}
