// Streamlit's table editor sends an edit a moment after the cell is left. A click on a link or a button in that
// moment would leave the page, or act on the day, without the edit. So such a click waits until the edit is saved.
(() => {
  if (window.rmcdpFinishesTyping) return;
  window.rmcdpFinishesTyping = true;

  const SEND_MS = 400;
  const GIVE_UP_MS = 3000;
  const TABLE = '[data-testid="stDataFrame"], .gdg-clip-region';
  let editedAt = -Infinity;

  const sinceEdit = () => performance.now() - editedAt;
  const running = () => document.querySelector('[data-testid="stApp"]').dataset.testScriptState !== "notRunning";
  const saving = () => sinceEdit() < SEND_MS || (running() && sinceEdit() < GIVE_UP_MS);

  for (const type of ["pointerdown", "keydown", "paste"]) {
    const noteEdit = (event) => {
      const inTable = document.querySelector(".gdg-input") || event.target.closest?.(TABLE);
      // A text box sends its edit as it is left, which cancels a change of page in the same instant.
      const leavingBox = document.activeElement?.matches("input, textarea") && event.target.closest?.("a");
      if (inTable || leavingBox) editedAt = performance.now();
    };
    window.addEventListener(type, noteEdit, true);
  }

  const holdClick = (event) => {
    const control = event.target.closest?.("a, button, label");
    if (!event.isTrusted || !control || control.closest(TABLE) || !saving()) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    const replay = () => (saving() ? setTimeout(replay, 50) : control.click());
    replay();
  };
  window.addEventListener("click", holdClick, true);
})();
