// Draws each .ff-chart from the JSON inside it, which core/presentation/charts.py writes.
(() => {
  const COLOURS = ["#2f74e0", "#e8892b", "#2a9d6f", "#d1495b", "#8661c1", "#2bb0c7", "#c9a60d", "#c75fa6", "#7b8794", "#8c6239", "#7aa82c", "#3c4f9e"];
  const DAY = 24 * 60 * 60 * 1000;
  const MOST_MARKED_POINTS = 40;
  const MOST_DATES = 7;
  const PIXELS_A_DATE = 160;

  const language = document.documentElement.lang === "en" ? "en-GB" : document.documentElement.lang;
  const dates = new Intl.DateTimeFormat(language, { timeZone: "UTC", dateStyle: language === "ru" ? "short" : "medium" });
  const dateOf = (day) => dates.format(day * DAY).replace("Sept", "Sep"); // as Django writes it
  const colour = (index) => COLOURS[index % COLOURS.length];
  const themed = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--ff-${name}`);

  function axis(title, options) {
    return {
      title: { display: Boolean(title), text: title, color: themed("muted") },
      grid: { color: themed("line") },
      ...options,
      ticks: { color: themed("muted"), ...options.ticks },
    };
  }

  // The first day, the last, and as many between them as the width has room for.
  function afterBuildTicks(scale) {
    const span = scale.max - scale.min;
    const gaps = Math.max(1, Math.min(span, MOST_DATES - 1, Math.floor(scale.chart.width / PIXELS_A_DATE)));
    scale.ticks = Array.from({ length: gaps + 1 }, (_, at) => ({ value: scale.min + Math.round((at * span) / gaps) }));
  }

  // Chart.js has no date axis without an adapter, so dates are whole days on a linear one.
  function lines(spec) {
    const isDated = spec.series.every((series) => series.points.every((point) => Number.isNaN(Number(point.x))));
    const datasets = spec.series.map((series, index) => ({
      label: series.name,
      data: series.points.map((point) => ({ x: isDated ? Date.parse(point.x) / DAY : Number(point.x), y: point.y })),
      stepped: spec.kind === "step",
      borderColor: colour(index),
      backgroundColor: colour(index),
      borderWidth: 2,
      borderDash: series.dashed ? [6, 4] : [],
      pointRadius: series.dashed || series.points.length > MOST_MARKED_POINTS ? 0 : 3,
    }));
    const ticks = { autoSkip: false, maxRotation: 0, callback: dateOf };
    const days = new Set(datasets.flatMap((dataset) => dataset.data.map((point) => point.x)));
    const [first] = days;
    const range = days.size === 1 ? { min: first - 1, max: first + 1 } : { bounds: "data" };
    const scales = {
      x: axis(spec.xTitle, { type: "linear", ...(isDated && { ticks, afterBuildTicks, ...range }) }),
      y: axis(spec.yTitle, { beginAtZero: spec.fromZero, grace: "5%" }),
    };
    return { type: "line", data: { datasets }, options: { scales, interaction: { mode: "nearest", intersect: false } } };
  }

  function bars(spec) {
    const datasets = spec.series.map((series, index) => ({
      label: series.name,
      data: series.points.map((point) => ({ x: point.label, y: point.y })),
      backgroundColor: colour(index),
      maxBarThickness: 56,
    }));
    const scales = { x: axis(spec.xTitle, { grid: { display: false } }), y: axis(spec.yTitle, {}) };
    return { type: "bar", data: { datasets }, options: { scales } };
  }

  function doughnut(spec) {
    const [{ name, points }] = spec.series;
    const dataset = {
      label: name,
      data: points.map((point) => point.y),
      backgroundColor: points.map((_, index) => colour(index)),
      borderColor: themed("surface"),
    };
    const labels = points.map((point) => `${point.label}: ${point.text}`);
    return { type: "doughnut", data: { labels, datasets: [dataset] }, options: { cutout: "60%" } };
  }

  function draw(holder) {
    const spec = JSON.parse(holder.querySelector("script").textContent);
    const canvas = holder.querySelector("canvas");
    const config = { line: lines, step: lines, bar: bars, doughnut }[spec.kind](spec);
    const pointOf = (item) => spec.series[item.datasetIndex].points[item.dataIndex];
    Object.assign(config.options, {
      locale: language,
      animation: false,
      maintainAspectRatio: false,
      plugins: {
        legend: {
          display: spec.kind === "doughnut" || spec.series.length > 1,
          position: spec.kind === "doughnut" && holder.clientWidth > 720 ? "right" : "bottom",
          labels: { color: themed("text"), boxWidth: 12 },
        },
        tooltip: {
          callbacks: {
            title: ([item]) => pointOf(item).label,
            label: (item) => `${item.dataset.label}: ${pointOf(item).text}`,
          },
        },
      },
    });
    Chart.getChart(canvas)?.destroy();
    new Chart(canvas, config);
  }

  document.addEventListener("DOMContentLoaded", () => {
    const drawAll = () => document.querySelectorAll(".ff-chart").forEach(draw);
    Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
    drawAll();
    document.fonts.ready.then(drawAll);
    // The theme is a class on <html>.
    new MutationObserver(drawAll).observe(document.documentElement, { attributeFilter: ["class"] });
  });
})();
