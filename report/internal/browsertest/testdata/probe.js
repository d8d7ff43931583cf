// What the tests ask of a page. A function that finds faults returns them as sentences.
"use strict";

window.probe = (() => {
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const frame = () => new Promise((resolve) => requestAnimationFrame(resolve));
  const name = (element) => `#${element.closest("figure[id]")?.id ?? element.closest("[id]")?.id}`;
  const shown = (element) => element?.checkVisibility() && element.getBoundingClientRect().width > 50 && element.getBoundingClientRect().height > 50;
  const canvases = () => all(".chart .panel > div");

  /** Waits until what a change of size or colour has set off is drawn. */
  async function settled() {
    await document.fonts.ready;
    for (let i = 0; i < 3; i++) await frame();
    return true;
  }

  const links = () => ({
    ids: all("[id]").map((element) => element.id),
    addresses: all("a[href], link[href], [src], form[action], [data-rows]").map((element) =>
      new URL(["href", "src", "action", "data-rows"].map((key) => element.getAttribute(key)).find((value) => value !== null), location.href).href),
  });

  function overflow() {
    const { scrollWidth, clientWidth } = document.documentElement;
    if (scrollWidth <= clientWidth) return [];
    const clipped = (element) => element && (getComputedStyle(element).overflowX !== "visible" || clipped(element.parentElement));
    const culprits = all("body *").filter((element) => element.checkVisibility() && !clipped(element.parentElement)
      && element.getBoundingClientRect().left + Math.max(element.getBoundingClientRect().width, clipped(element) ? 0 : element.scrollWidth) > clientWidth + 0.5);
    return [`${scrollWidth} px in ${clientWidth}: ${culprits.slice(-3).map((element) => `${name(element)} ${element.outerHTML.slice(0, 100)}`).join("; ")}`];
  }

  const formulas = () => all(".math").filter((formula) => !formula.querySelector(".katex") || formula.querySelector(".katex-error, [mathcolor='#cc0000']"))
    .map((formula) => `${name(formula)} is not set: ${formula.textContent.slice(0, 100)}`);

  /** The places, within a panel, at which ECharts has put a value. */
  function points(canvas) {
    const instance = window.echarts.getInstanceByDom(canvas);
    return (instance?.getOption().series ?? []).flatMap((series, seriesIndex) => (series.type === "custom" ? [] : series.data
      .map((datum) => (datum.value ?? datum).slice(0, 2)).filter((value) => !value.includes("-"))
      .map((value) => instance.convertToPixel({ seriesIndex }, value))))
      .filter(([x, y]) => x >= 0 && y >= 0 && x <= canvas.clientWidth && y <= canvas.clientHeight);
  }

  const charts = () => all(".chart").flatMap((chart) => {
    const panels = all(".panel > div", chart);
    if (!panels.length || !panels.every((canvas) => shown(canvas.querySelector("svg, canvas")))) return [`${name(chart)} is not drawn`];
    if (shown(chart.querySelector(".drawing svg"))) return [`${name(chart)} shows twice`];
    if (panels.some((canvas) => /NaN|Infinity/.test(canvas.innerHTML))) return [`${name(chart)} has a mark at no place`];
    return panels.some((canvas) => points(canvas).length) ? [] : [`${name(chart)} has no value in view`];
  });

  /** Brings a chart into view, and returns a place on the screen where it has a value. */
  function aim(index) {
    const chart = all(".chart")[index];
    const canvas = canvases().find((one) => chart.contains(one) && points(one).length);
    const places = points(canvas);
    const [x, y] = places[Math.floor(places.length / 2)];
    scrollBy({ top: canvas.getBoundingClientRect().top + y - innerHeight / 2, behavior: "instant" });
    const { left, top } = canvas.getBoundingClientRect();
    // A value on an axis is at the very edge of what answers the pointer.
    return [left + x + 2 * Math.sign(canvas.clientWidth / 2 - x), top + y + 2 * Math.sign(canvas.clientHeight / 2 - y)];
  }

  /** Waits for a chart to show a number beside the pointer. */
  async function answer(index) {
    const chart = all(".chart")[index];
    for (let i = 0; i < 120; i++) {
      const value = chart.querySelector(".tip b");
      if (value?.checkVisibility({ visibilityProperty: true }) && /\d/.test(value.textContent)) return [];
      await frame();
    }
    return [`${name(chart)} does not answer the pointer`];
  }

  const drawings = () => all("figure.figure").filter((figure) => {
    const image = figure.querySelector("img");
    return image ? !shown(image) || !image.naturalWidth : !shown(figure.querySelector(".drawing svg")) || !figure.querySelector(".drawing svg text");
  }).map((figure) => `${name(figure)} does not show`);

  /** The rules of WCAG 2.1 at levels A and AA. */
  async function accessibility() {
    const runOnly = { type: "tag", values: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"] };
    const { violations } = await window.axe.run(document, { runOnly, resultTypes: ["violations"], preload: false });
    return violations.map(({ id, nodes }) => `${id}, ${nodes.length} times, first at ${nodes[0].target}: ${nodes[0].failureSummary}`);
  }

  /** Unfolds what a reader can unfold. */
  function unfold() {
    for (const details of all("details")) details.open = true;
    return true;
  }

  /** Unfolds the tables and figures, and waits for the data of those that load them only then. */
  async function unfoldFigures() {
    for (const details of all("details.fold")) details.open = true;
    for (let i = 0; i < 600 && all(".chart-data").some((data) => data.textContent === "null"); i++) await frame();
    return settled();
  }

  /** The same where scripts are off, and folded figures may be images that wait to be scrolled to. */
  function unfoldImages() {
    for (const details of all("details.fold")) details.open = true;
    for (const image of all("img")) image.loading = "eager";
    return true;
  }

  const imagesLoaded = () => all("img").every((image) => image.complete);

  /**
   * Takes out repetition, on which axe would spend seconds a page: each table and list keeps two
   * rows of every form of markup that it has, and the page keeps one of each note on a method.
   */
  function thin() {
    const form = (root) => [root, ...all("*", root)].map((e) => `${e.tagName}.${e.getAttribute("class")}[${e.getAttributeNames()}]${e.textContent.trim() === ""}`).join();
    function keep(most, elements, key) {
      const seen = new Map();
      for (const element of elements) {
        const kind = key(element);
        seen.set(kind, (seen.get(kind) ?? 0) + 1);
        if (seen.get(kind) > most) element.remove();
      }
    }
    for (const table of all("table")) keep(2, all("tbody > tr", table), form);
    for (const list of all("ol, ul")) keep(2, [...list.children], form);
    keep(1, all("details.how"), (details) => details.innerHTML);
    return true;
  }

  return { settled, links, overflow, formulas, charts, aim, answer, drawings, accessibility, unfold, unfoldFigures, unfoldImages, imagesLoaded, thin };
})();
