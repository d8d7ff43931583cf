// Lets a reader point at, search, zoom and step through the areas of a map. The outlines are in the page already.
"use strict";

(() => {
  const { element, fold } = window.graunt;
  const DEEPEST = 16;
  const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

  function middle(area) {
    const { x, y, width, height } = area.getBBox();
    return [x + width / 2, y + height / 2];
  }

  /** Returns the nearest area in a direction. A step sideways counts double. */
  function neighbour(areas, from, [dx, dy]) {
    const [x0, y0] = middle(from);
    let [best, least] = [from, Infinity];
    for (const area of areas) {
      const [x, y] = middle(area);
      const ahead = (x - x0) * dx + (y - y0) * dy;
      const cost = ahead + 2 * Math.abs((x - x0) * dy + (y - y0) * dx);
      if (ahead > 0 && cost < least) [best, least] = [area, cost];
    }
    return best;
  }

  /** Moves the part of a drawing that shows. It can be dragged once it is zoomed. */
  function camera(svg, changed) {
    const { x: left, y: top, width, height } = svg.viewBox.baseVal;
    let [x, y, depth] = [left + width / 2, top + height / 2, 1];
    function look([toX, toY] = [x, y], toDepth = depth) {
      depth = clamp(toDepth, 1, DEEPEST);
      const [w, h] = [width / depth, height / depth];
      [x, y] = [clamp(toX, left + w / 2, left + width - w / 2), clamp(toY, top + h / 2, top + height - h / 2)];
      svg.setAttribute("viewBox", `${x - w / 2} ${y - h / 2} ${w} ${h}`);
      svg.classList.toggle("zoomed", depth > 1);
      changed(depth);
    }
    let grip;
    let dragged = false;
    svg.addEventListener("pointerdown", (event) => { [grip, dragged] = [[event.clientX, event.clientY, x, y], false]; });
    svg.addEventListener("pointermove", (event) => {
      if (!event.buttons || !grip || depth === 1) return;
      const [dx, dy] = [event.clientX - grip[0], event.clientY - grip[1]];
      const scale = svg.getScreenCTM().a;
      dragged ||= Math.hypot(dx, dy) > 4;
      if (dragged) look([grip[2] - dx / scale, grip[3] - dy / scale]);
    });
    svg.addEventListener("dragstart", (event) => event.preventDefault());
    svg.addEventListener("click", (event) => {
      if (dragged && event.detail) event.preventDefault();
    });
    return {
      zoom: (by, at) => look(at, depth * by),
      follow(at) {
        if (Math.abs(at[0] - x) > 0.4 * width / depth || Math.abs(at[1] - y) > 0.4 * height / depth) look(at);
      },
      frame(area) {
        const box = area.getBBox();
        look(middle(area), Math.min(width / box.width, height / box.height) / 10);
      },
    };
  }

  function enliven(map) {
    const svg = map.querySelector("svg");
    const areas = [...svg.querySelector(".areas").children];
    const words = map.dataset;
    const reading = element("p", { className: "reading" }, words.hint);
    const outlines = ["halo", "pointed"].map((name) => {
      const path = document.createElementNS(svg.namespaceURI, "path");
      path.classList.add(name);
      return svg.appendChild(path);
    });
    let pointed;
    let stop = areas[0]; // the one area that the tab key stops at

    function point(area) {
      pointed = area;
      for (const path of outlines) path.setAttribute("d", area.querySelector("path").getAttribute("d"));
      const href = area.getAttribute("href");
      reading.replaceChildren(area.querySelector("title").textContent, href ? element("a", { href }, words.open) : "");
      stop.tabIndex = -1;
      (stop = area).tabIndex = 0;
    }

    const button = (sign, ariaLabel, by) => element("button", {
      type: "button", ariaLabel, title: ariaLabel, onclick: () => view.zoom(by, pointed && middle(pointed)),
    }, sign);
    const [closer, farther] = [button("+", words.closer, 2), button("−", words.farther, 0.5)];
    const view = camera(svg, (depth) => { [closer.ariaDisabled, farther.ariaDisabled] = [depth === DEEPEST, depth === 1]; });
    view.zoom(1);

    const names = areas.map((area) => area.dataset.name);
    const list = element("datalist", { id: `${svg.querySelector("pattern").id}--names` },
      ...names.toSorted((a, b) => a.localeCompare(b)).map((value) => element("option", { value })));
    const field = element("input", { type: "search", placeholder: words.find, ariaLabel: words.find, autocomplete: "off" });
    function find(...tests) {
      const typed = fold(field.value.trim());
      const area = typed && tests.map((test) => areas.find((_, i) => test(fold(names[i]), typed))).find(Boolean);
      if (!area) return undefined;
      point(area);
      view.frame(area);
      return area;
    }
    const same = (name, typed) => name === typed;
    field.setAttribute("list", list.id);
    field.addEventListener("input", () => find(same));
    field.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault(); // or the key would go on to follow the area's link
      find(same, (name, typed) => name.startsWith(typed), (name, typed) => name.includes(typed))?.focus({ preventScroll: true });
    });
    svg.before(element("div", { className: "choosers" }, field, list, closer, farther), reading);

    // A finger cannot hover, so its first touch only shows the value.
    const areaOf = (event) => event.target.closest(".areas > *");
    let firstTouch = false;
    stop.tabIndex = 0;
    svg.addEventListener("pointerdown", (event) => { firstTouch = event.pointerType === "touch" && areaOf(event) !== pointed; });
    svg.addEventListener("pointerover", (event) => { if (event.pointerType !== "touch" && areaOf(event)) point(areaOf(event)); });
    svg.addEventListener("click", (event) => {
      if (!firstTouch || !areaOf(event)) return;
      event.preventDefault();
      point(areaOf(event));
    });
    map.addEventListener("focusin", (event) => { if (areaOf(event)) point(areaOf(event)); });
    map.addEventListener("keydown", (event) => {
      const [area, by] = [areaOf(event), { "+": 2, "=": 2, "-": 0.5, Escape: 0 }[event.key]];
      firstTouch = false;
      if (!area || event.ctrlKey || event.metaKey || event.altKey) return;
      if (by !== undefined) {
        view.zoom(by, middle(area));
      } else if (DIRECTIONS[event.key]) {
        event.preventDefault();
        const next = neighbour(areas, area, DIRECTIONS[event.key]);
        next.tabIndex = -1;
        view.follow(middle(next));
        next.focus();
      }
    });

    map.closest(".chart")?.addEventListener("recolour", ({ detail: { chart, alt } }) => {
      const hatch = `url(#${svg.querySelector("pattern").id})`;
      areas.forEach((area, i) => {
        area.querySelector("title").textContent = chart.readings[i];
        area.querySelector("path").setAttribute("fill", chart.key[chart.classes[i]].colour || hatch);
      });
      map.querySelector(".legend").replaceChildren(...chart.key.map(({ colour, label }) =>
        element("span", {}, element("i", colour ? { style: `--colour: ${colour}` } : { className: "hatched" }), label)));
      svg.ariaLabel = alt;
      if (pointed) point(pointed);
    });
  }

  document.querySelectorAll(".map").forEach(enliven);
})();
