// Makes long tables searchable and sortable. A row is its link followed by the text of its cells.
"use strict";

(() => {
  const { settings, element, fill, fold } = window.graunt;
  const PAGE = 100;
  const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });

  function toNumber(text) {
    const digits = settings.thousands ? text.replaceAll(settings.thousands, "") : text;
    return Number(digits.replace(settings.decimal, ".").replace("−", "-"));
  }

  // The cells of a line, with one that covers several columns repeated for each.
  const spread = (row) => [...row.cells].flatMap((cell) => Array(cell.colSpan).fill(cell));

  const read = (table) => [...table.tBodies[0].rows].map((row) =>
    [row.querySelector("a")?.getAttribute("href") ?? "", ...spread(row).map((cell) => cell.textContent.trim())]);

  function enliven(table, rows, sought = "") {
    const figure = table.closest("figure");
    const body = table.tBodies[0];
    const model = spread([...body.rows].find((row) => !row.querySelector(".unavailable")) ?? body.rows[0]);
    const unavailable = table.tHead.dataset.unavailable;
    const lacking = (text) => text === "" || text === unavailable;
    const linked = model.findIndex((cell) => cell.querySelector("a"));
    const plainHead = table.tHead.cloneNode(true);
    const lower = [...table.tHead.rows[1]?.cells ?? []];
    const heads = [...table.tHead.rows[0].cells].flatMap((head) => (head.matches(".over") ? lower.splice(0, head.colSpan) : [head]));
    const input = element("input", { type: "search", value: sought, placeholder: table.dataset.searchable, ariaLabel: table.dataset.searchable });
    const count = element("span", { role: "status" });
    const more = element("button", { type: "button", className: "more" }, table.dataset.more);
    const texts = new Map(rows.map((row) => [row, fold(row.slice(1).filter((_, i) => model[i].tagName === "TH" || heads[i]?.matches(".text")).join(" "))]));
    let limit = PAGE;

    function line([href, ...cells]) {
      const row = element("tr");
      cells.forEach((text, i) => {
        const gap = text === unavailable && model[i].tagName === "TD";
        if (gap && row.lastChild?.matches(".unavailable")) {
          row.lastChild.colSpan += 1;
          return;
        }
        const className = gap ? "unavailable" : model[i].className.replace("unavailable", "");
        row.append(element(model[i].tagName, { className }, i === linked && href ? element("a", { href }, text) : text));
      });
      return row;
    }

    function show() {
      const words = fold(input.value).split(/\s+/);
      // A word matches at the start of a word, so that "male" leaves out "female".
      const patterns = words.filter(Boolean).map((word) => new RegExp(`(^|[^\\p{L}])${word.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")}`, "u"));
      const found = rows.filter((row) => patterns.every((pattern) => pattern.test(texts.get(row))));
      body.replaceChildren(...found.slice(0, limit).map(line));
      count.textContent = fill(table.dataset.count, found.length, rows.length);
      more.hidden = found.length <= limit;
    }

    function sort(head, column) {
      const sign = head.ariaSort === "ascending" ? -1 : 1;
      const compare = head.matches(".text") ? collator.compare : (a, b) => toNumber(a) - toNumber(b);
      for (const other of heads) other.removeAttribute("aria-sort");
      head.ariaSort = sign > 0 ? "ascending" : "descending";
      rows.sort((a, b) => lacking(a[column]) - lacking(b[column]) || sign * compare(a[column], b[column]));
      show();
    }

    heads.forEach((head, i) => head.append(element("button", { type: "button", onclick: () => sort(head, i + 1) }, ...head.childNodes)));
    input.addEventListener("input", show);
    more.addEventListener("click", () => { limit += 5 * PAGE; show(); });
    const finder = element("div", { className: "finder" }, input, count);
    table.parentElement.before(finder);
    table.addEventListener("redraw", () => { // a chooser has put other lines in it
      finder.remove();
      more.remove();
      table.tHead.replaceWith(plainHead);
      enliven(table, read(table), input.value);
    }, { once: true });
    table.parentElement.after(more);
    figure.querySelector(".partial")?.remove();
    show();
  }

  for (const table of document.querySelectorAll("table[data-searchable]")) {
    if (table.dataset.rows) {
      const script = element("script", { src: table.dataset.rows });
      script.addEventListener("rows", (event) => enliven(table, event.detail));
      document.head.append(script);
    } else {
      enliven(table, read(table));
    }
  }
})();
