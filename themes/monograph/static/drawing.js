// Draws a chart that the reader has chosen as plain SVG, for print and for when ECharts is not there.
// The scales, ticks and outlines come ready in its data.
"use strict";

window.graunt.draw = (() => {
  const { element } = window.graunt;
  const LETTER = 7; // about the width of one, in pixels
  const has = (value) => value !== null && value !== undefined;

  function svg(tag, attributes, ...children) {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    made.append(...children);
    return made;
  }

  const text = (x, y, anchor, words, more = {}) => svg("text", { x, y, "text-anchor": anchor, ...more }, words);
  const trace = (points) => points.map((point, i) => `${i ? "L" : "M"}${point.map((at) => at.toFixed(1))}`).join("");
  const ticksOf = (axis, scale) => (axis.data ? axis.data.map((label, i) => [i, label]) : scale.ticks.map((tick, i) => [tick, scale.tickLabels[i]]));
  const longest = (ticks) => LETTER * Math.max(...ticks.map(([, label]) => label.length));

  /** Returns what turns a value on an axis into a place between two others. */
  function mapping(axis, from, to) {
    const warp = axis.type === "log" ? Math.log : Number;
    const [low, high] = axis.data ? [-0.5, axis.data.length - 0.5] : [warp(axis.min), warp(axis.max)];
    const [start, end] = axis.inverse ? [to, from] : [from, to];
    return (value) => start + (end - start) * (warp(value) - low) / (high - low);
  }

  function heat(series, chart, box) {
    const rows = chart.yAxis.data.length;
    const paths = chart.shades.colours.map(() => "");
    series.cells.forEach((value, i) => {
      const [x, y] = [Math.floor(i / rows), i % rows];
      if (has(value)) paths[chart.shades.bounds.filter((bound) => value >= bound).length] += box(x - 0.5, y - 0.5, x + 0.5, y + 0.5);
    });
    return paths.map((d, i) => svg("path", { d, fill: chart.shades.colours[i], "shape-rendering": "crispEdges" }));
  }

  function marks(all, chart, at) {
    const box = (x0, y0, x1, y1) => `${trace([at(x0, y0), at(x1, y0), at(x1, y1), at(x0, y1)])}z`;
    const beside = all.filter(({ option }) => option.type === "bar" && !option.stack);
    const heights = new Map();
    return all.flatMap((series) => {
      if (series.cells) return heat(series, chart, box);
      const { option, x, lower, upper } = series;
      const y = series.top ?? series.y;
      const colour = `var(${option.color})`;
      const fill = (d, opacity = 1) => svg("path", { d, opacity, style: `fill: ${colour}` });
      const stroke = (d, width, dashes = "none") => svg("path", { d, "stroke-width": width, "stroke-dasharray": dashes, style: `stroke: ${colour}` });
      const each = (draw) => x.map((place, i) => (has(y[i]) ? draw(place, y[i], i) : "")).join("");
      if (option.type === "bar") {
        const width = option.stack ? 0.8 : 0.8 / beside.length;
        return [fill(each((place, value) => {
          const side = `${place} ${value < 0}`;
          const [left, foot] = option.stack ? [place - 0.4, heights.get(side) ?? 0] : [place - 0.4 + width * beside.indexOf(series), 0];
          if (option.stack) heights.set(side, foot + value);
          return box(left, foot, left + width, foot + value);
        }))];
      }
      const scatter = option.type === "scatter";
      const dots = stroke(each((place, value, i) => (scatter || !has(y[i - 1]) && !has(y[i + 1]) ? trace([at(place, value), at(place, value)]) : "")), 6);
      if (scatter) return [stroke(each((place, _, i) => (has(lower?.[i]) && has(upper?.[i]) ? trace([at(place, lower[i]), at(place, upper[i])]) : "")), 1.2), dots];
      const bands = (series.outlines ?? []).map((flat) => `${trace(flat.flatMap((place, i) => (i % 2 ? [] : [at(place, flat[i + 1])])))}z`);
      const line = each((place, value, i) => (has(y[i - 1])
        ? trace([...(option.step ? [at(place, y[i - 1])] : []), at(place, value)]).replace("M", "L") : trace([at(place, value)])));
      return [fill(bands.join(""), series.opacity ?? 1), stroke(line, option.lineStyle.width, option.lineStyle.type ? "6 5" : "none"), dots];
    });
  }

  function plot(chart, frame, width) {
    const [across, up] = chart.horizontal ? [chart.y, chart.x] : [chart.x, chart.y];
    const [acrossTicks, upTicks] = [ticksOf(chart.xAxis, across), ticksOf(chart.yAxis, up)];
    const turned = across.listed && acrossTicks.length * (longest(acrossTicks) + 8) > width - 60;
    const left = longest(upTicks) + 12;
    const right = Math.max(width - 8 - Math.min(longest(acrossTicks) / 2, 40), left + 160);
    const [top, bottom] = [10, chart.height - 60];
    const height = bottom + 44 + (turned ? longest(acrossTicks) : 0);
    const [toX, toY] = [mapping(chart.xAxis, left, right), mapping(chart.yAxis, bottom, top)];
    const at = (x, y) => (chart.horizontal ? [toX(y), toY(x)] : [toX(x), toY(y)]);
    const rules = (values) => values.map((value) => trace(chart.horizontal ? [[toX(value), top], [toX(value), bottom]] : [[left, toY(value)], [right, toY(value)]])).join("");
    const spaced = (ticks, room, length) => ticks.filter((_, i) => i % Math.ceil(room * ticks.length / length) === 0);
    return svg("svg", { viewBox: `0 0 ${Math.max(width, right + 20)} ${height}`, fill: "none", "font-size": 12, "stroke-linejoin": "round", "stroke-linecap": "round", "aria-hidden": true },
      svg("path", { d: rules(chart.y.ticks ?? []), class: "s-grid" }),
      ...marks(frame.series, chart, at),
      svg("path", { d: trace([[left, top], [left, bottom], [right, bottom]]) + rules(chart.rules ?? []), class: "s-ink" }),
      ...spaced(upTicks, 13, bottom - top).map(([value, label]) => text(left - 6, toY(value) + 4, "end", label)),
      ...spaced(acrossTicks, turned ? 13 : longest(acrossTicks) + 6, right - left).map(([value, label]) => (turned
        ? text(0, 4, "end", label, { transform: `translate(${toX(value)} ${bottom + 6}) rotate(-90)` }) : text(toX(value), bottom + 17, "middle", label))),
      text((left + right) / 2, height - 6, "middle", across.label));
  }

  function key({ shades, legend }) {
    if (shades) {
      return element("div", { className: "shades" }, shades.label, element("div", {}, ...shades.colours.map((background, i) =>
        element("i", { style: `background: ${background}` }, element("span", {}, shades.labels[i - 1] ?? "")))));
    }
    return element("div", { className: "legend" }, ...(legend.length < 2 ? [] : legend).map((entry) => element("span", {},
      element("i", { className: `${entry.shape} ${entry.dashed ? "dashed" : ""}`, style: `--colour: var(--series-${entry.colour + 1})` }), entry.name)));
  }

  /** Returns the drawing for a space of some width. Of many frames it has the first, the middle and the last. */
  return (chart, alt, space) => {
    const up = chart.horizontal ? chart.x : chart.y;
    const cells = chart.panels.flatMap(({ title, frames }) => [...new Set([0, frames.length >> 1, frames.length - 1])]
      .map((i) => ({ title: [title, frames[i].label].filter(Boolean).join(", "), frame: frames[i] })));
    const across = cells.length > 1 && space >= 720 ? 2 : 1;
    const width = Math.min((space || 656) / across, 656);
    return element("div", { role: "img", ariaLabel: alt }, key(chart),
      element("div", { className: "plots", style: `--across: ${across}` }, ...cells.map(({ title, frame }) => element("div", {},
        title ? element("b", {}, title) : "", up.listed ? "" : element("div", { className: "axis" }, up.label), plot(chart, frame, width)))));
  };
})();
