// Fills the bands that `gantt_in_bands` drew, in which users' text is already escaped.
// A browser takes seconds to lay out all the bars of a large day, so a band gets its bars when it comes into view.
(() => {
  const emptyBands = () => [...document.querySelectorAll(".static-chart .band")];

  function isInView(band) {
    const { top, bottom } = band.getBoundingClientRect();
    return bottom > 0 && innerHeight > top;
  }

  function fill(band) {
    observer.unobserve(band);
    if (band.isConnected) band.outerHTML = band.dataset.rows;
  }

  const observer = new IntersectionObserver(
    (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => fill(entry.target)),
    { scrollMargin: "300px" },
  );
  emptyBands().forEach((band) => observer.observe(band));
  // The observer first reports after a frame has been painted, which would show the rows empty.
  emptyBands().filter(isInView).forEach(fill);
  window.onbeforeprint = () => emptyBands().forEach(fill);
})();
