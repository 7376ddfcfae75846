// Sends `tick` after so many seconds, unless the user is in the middle of something.
const CHECK_MS = 1000;
const RETRY_MS = 15000;
// A cursor that was left in a box must not stop the clock for good.
const LONGEST_WAIT_MS = 3 * 60 * 1000;

export default function tick({ data, setTriggerValue }) {
  const dueAt = performance.now() + 1000 * data.seconds;
  let sentAt = -Infinity;
  window.rmcdpTimers ??= {};
  clearInterval(window.rmcdpTimers[data.name]);
  const timer = setInterval(() => {
    const now = performance.now();
    const user = window.rmcdpFollowing;
    if (now < dueAt || now - sentAt < RETRY_MS || !user?.isQuiet()) return;
    // While another tab's change waits to be shown, a run of the page would show it.
    const isBusy = user.activity().typing || document.querySelector(".st-key-waiting-to-follow");
    if (isBusy && user.idleMs() < LONGEST_WAIT_MS) return;
    sentAt = now;
    setTriggerValue("tick", now);
  }, CHECK_MS);
  window.rmcdpTimers[data.name] = timer;
  return () => clearInterval(timer);
}
