// Fetches the page again and swaps it in. A reload would end on the browser's error page when the network drops.
const everyMs = 1000 * document.querySelector("main").dataset.refreshSeconds;
const noAnswer = document.getElementById("no-answer");
let answeredAt = Date.now();
let isAsking = false;

async function refresh() {
  if (isAsking) return;
  isAsking = true;
  const asking = new AbortController();
  const givingUp = setTimeout(() => asking.abort(), everyMs);
  try {
    const answer = await fetch(location.href, { cache: "no-store", signal: asking.signal });
    const fresh = new DOMParser().parseFromString(await answer.text(), "text/html").querySelector("main");
    if (fresh) {
      document.querySelector("main").replaceWith(fresh);
      answeredAt = Date.now();
    }
  } catch {
    // `markIfOld` says so.
  }
  clearTimeout(givingUp);
  isAsking = false;
  markIfOld();
}

function markIfOld() {
  const time = document.querySelector("main").dataset.time;
  noAnswer.hidden = !time || Date.now() - answeredAt < 2.5 * everyMs;
  noAnswer.textContent = `No answer from the office since ${time}. These loads may have changed.`;
}

setInterval(refresh, everyMs);
// A phone stops the timer while its screen is off.
document.addEventListener("visibilitychange", () => {
  markIfOld();
  refresh();
});
