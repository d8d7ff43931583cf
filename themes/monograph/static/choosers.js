// Lets a reader choose the year, sex or area that a table, a figure or a calculator shows.
// The address holds the choice, as in ?year=2005, and everything on the page that has that value follows it.
"use strict";

(() => {
  const { element, fold } = window.graunt;
  const files = new Map();
  const followers = [];
  let wanted = new URLSearchParams(location.search);

  /** Loads a script of data, which works from disk too, where fetch does not. */
  function load(src) {
    if (!files.has(src)) {
      files.set(src, new Promise((resolve, reject) => {
        const script = element("script", { src, onerror: () => { files.delete(src); reject(new Error(src)); } });
        script.addEventListener("choices", (event) => resolve(event.detail));
        document.head.append(script);
      }));
    }
    return files.get(src);
  }

  function want(name, value) {
    wanted.set(name, value);
    history.replaceState(history.state, "", `?${wanted}${location.hash}`);
    for (const follow of followers) follow();
  }

  /** Finds the choice that the address asks for, chooser by chooser, and the options that each then has. */
  function settle({ choosers, picks, first }) {
    let left = picks.map((_, choice) => choice);
    const options = choosers.map((chooser, k) => {
      const open = new Set(left.map((choice) => picks[choice][k]));
      const pick = [chooser.values.indexOf(wanted.get(chooser.name)), picks[first][k], ...open].find((place) => open.has(place));
      left = left.filter((choice) => picks[choice][k] === pick);
      return [...open];
    });
    return { choice: left[0], options };
  }

  /** A list to pick from. */
  function list(chooser) {
    const field = element("select", { name: chooser.name, onchange: () => want(chooser.name, field.value) });
    let offered;
    return {
      parts: [field],
      set(pick, options) {
        if (offered !== options.join()) field.replaceChildren(...options.map((i) => element("option", { value: chooser.values[i] }, chooser.labels[i])));
        offered = options.join();
        field.value = chooser.values[pick];
      },
    };
  }

  /** A field that suggests names as they are typed. Enter takes the first that matches. */
  function search(chooser, id) {
    const suggestions = element("datalist", { id });
    const field = element("input", { type: "search", name: chooser.name, autocomplete: "off" });
    let offered = [];
    let current = "";
    const take = (...tests) => {
      const typed = fold(field.value.trim());
      const found = tests.map((test) => offered.find((i) => test(fold(chooser.labels[i]), typed))).find((i) => i !== undefined);
      if (!typed || found === undefined) return false;
      field.value = chooser.labels[found];
      want(chooser.name, chooser.values[found]);
      return true;
    };
    const same = (label, typed) => label === typed;
    field.setAttribute("list", id);
    field.addEventListener("focus", () => { field.value = ""; }); // or the browser would suggest only the name that is there
    field.addEventListener("blur", () => { if (!take(same)) field.value = current; });
    field.addEventListener("input", (event) => { if (!event.inputType || event.inputType === "insertReplacementText") take(same); });
    field.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && take(same, (label, typed) => label.startsWith(typed), (label, typed) => label.includes(typed))) field.select();
    });
    return {
      parts: [field, suggestions],
      set(pick, options) {
        if (offered.join() !== options.join()) suggestions.replaceChildren(...options.map((i) => element("option", { value: chooser.labels[i] })));
        offered = options;
        field.value = field.placeholder = current = chooser.labels[pick];
      },
    };
  }

  /** Puts a shelf's choosers into a form, and calls show with each choice. The page has the first already, if hasFirst. */
  async function offer(shelf, form, show, hasFirst) {
    const status = element("span", { role: "status" });
    const fail = () => { status.textContent = shelf.dataset.failed; form.hidden = false; };
    form.addEventListener("submit", (event) => event.preventDefault());
    form.append(status);
    const index = shelf.textContent ? JSON.parse(shelf.textContent) : await load(`${shelf.dataset.shelf}.index.js`).catch(fail);
    if (!index) return;
    const controls = index.choosers.map((chooser, k) => (chooser.searchable ? search(chooser, `${shelf.dataset.for}--options-${k}`) : list(chooser)));
    form.prepend(...controls.map(({ parts: [field, ...rest] }, k) => [element("label", {}, index.choosers[k].label, field), ...rest]).flat());
    form.hidden = !form.querySelector("label");
    let shown = hasFirst ? index.first : -1;
    let asked;
    async function follow() {
      const { choice, options } = settle(index);
      controls.forEach((control, k) => {
        control.set(index.picks[choice][k], options[k]);
        control.parts[0].parentElement.hidden = options[k].length < 2; // as a code is, once a name is chosen
      });
      asked = choice;
      status.textContent = "";
      if (choice === shown) return;
      const views = await load(`${shelf.dataset.shelf}.${Math.floor(choice / index.perFile)}.js`).catch(fail);
      if (!views || asked !== choice) return;
      shown = choice;
      show(views[choice % index.perFile]);
    }
    followers.push(follow);
    follow();
  }

  function exhibit(shelf, figure) {
    const captions = [figure.querySelector("figcaption"), figure.closest(".fold")?.querySelector("summary")].filter(Boolean);
    const table = figure.querySelector("table");
    const holder = figure.querySelector(".chart");
    const body = table?.parentElement ?? holder;
    if (!body) return;
    const own = shelf.dataset.notes?.split("\n") ?? [];
    let notes = [...figure.querySelectorAll("p.note")].filter((note) => own.includes(note.textContent));
    const form = element("form", { className: "choosers", hidden: true });
    (figure.querySelector(".finder") ?? body).before(form);
    if (captions[0]?.id) form.setAttribute("aria-labelledby", captions[0].id);
    form.role = "group";

    function show(view) {
      for (const caption of captions) {
        caption.ariaLive = "polite";
        caption.replaceChildren(caption.querySelector(".number") ?? "", ` ${view.caption}`);
      }
      for (const note of notes) note.remove();
      notes = (view.notes ?? []).map((text) => element("p", { className: "note" }, text));
      body.after(...notes);
      if (table) {
        for (const old of [...table.tBodies]) old.remove();
        table.insertAdjacentHTML("beforeend", view.body.replaceAll("'", "<td>")); // the program has escaped every label
        table.dispatchEvent(new Event("redraw"));
        return;
      }
      holder.hidden = !view.chart;
      if (!view.chart) return;
      const file = figure.querySelector('.files a[href$=".svg"]'); // it has only the first choice
      if (file) file.hidden = view.caption !== first;
      if (holder.querySelector(".map")) {
        holder.dispatchEvent(new CustomEvent("recolour", { detail: view }));
        return;
      }
      holder.dataset.alt = view.alt;
      holder.querySelector(".chart-data").textContent = JSON.stringify(view.chart);
      holder.querySelector(".live")?.remove();
      const drawing = holder.querySelector(".drawing");
      drawing.replaceChildren(window.graunt.draw(view.chart, view.alt, drawing.clientWidth));
      holder.dispatchEvent(new Event("redraw"));
    }

    const first = captions[0]?.lastChild.textContent.trim();
    const start = () => offer(shelf, form, show, !("deferred" in shelf.dataset));
    const folded = figure.closest("details:not([open])");
    // The caption of a folded exhibit must follow a choice too, but until there is one nothing need be loaded.
    if (!folded || wanted.size) {
      start();
      return;
    }
    const once = () => {
      folded.removeEventListener("toggle", once);
      followers[followers.indexOf(once)] = () => {};
      start();
    };
    followers.push(once);
    folded.addEventListener("toggle", once);
  }

  window.graunt.offer = offer;
  // The scripts that draw come after this one.
  document.addEventListener("DOMContentLoaded", () => {
    for (const shelf of document.querySelectorAll("script.choices")) {
      const target = document.getElementById(shelf.dataset.for);
      if (target && !target.matches(".calculator")) exhibit(shelf, target);
    }
  });
  window.addEventListener("popstate", () => {
    if (`${wanted}` === `${new URLSearchParams(location.search)}`) return;
    wanted = new URLSearchParams(location.search);
    for (const follow of followers) follow();
  });
})();
