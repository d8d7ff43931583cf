// Answers, from a life table, how many years someone of an age can expect and their chance of reaching another.
"use strict";

(() => {
  const { settings, element, offer } = window.graunt;
  const decimal = (value, digits) => value.toFixed(digits).replace(".", settings.decimal);
  const whole = (value) => String(value).replace(".", settings.decimal);

  /** A sentence with its values in their slots. Those that are elements stay so. */
  const sentence = (words, ...values) => element("p", {}, ...words.split(/\{(\d)\}/).map((part, i) => (i % 2 ? values[part - 1] ?? "" : part)));
  const strong = (text) => element("b", {}, text);

  /** A chance is never rounded to certainty. */
  function percent(chance) {
    if (chance < 1 && chance >= 0.9995) return `> ${decimal(99.9, 1)}`;
    return chance > 0 && chance < 0.0005 ? `< ${decimal(0.1, 1)}` : decimal(100 * chance, 1);
  }

  function enliven(shelf, box) {
    const form = box.querySelector("form");
    const answer = box.querySelector(".answer");
    const words = answer.dataset;
    const [from, to] = form.querySelectorAll("[type=number]");
    let table;

    function calculate() {
      const { Group: group, Ages: ages, Survivors: survivors, Expectancy: expectancy } = table;
      const within = (age, least) => age >= least && age <= ages.at(-1);
      const row = (age) => ages.findLastIndex((start) => start <= age);
      const nearest = (age) => (ages[row(age)] === age ? [] : [sentence(words.nearest, whole(age), whole(ages[row(age)]))]);
      const [now, later] = [from.valueAsNumber, to.valueAsNumber];
      if (!within(now, ages[0])) return [sentence(words.range, whole(ages[0]), whole(ages.at(-1)))];
      const [i, k] = [row(now), row(later)];
      const lines = [sentence(words.years, whole(ages[i]), strong(decimal(expectancy[i], 1)), decimal(ages[i] + expectancy[i], 1))];
      if (group) lines[0].prepend(`${group}. `);
      if (k > i && within(later, now) && survivors[i] > 0) {
        lines.push(sentence(words.chance, whole(ages[i]), whole(ages[k]), strong(percent(survivors[k] / survivors[i]))), ...nearest(later));
      } else if (to.value && i + 1 < ages.length) {
        lines.push(sentence(words.range, whole(ages[i + 1]), whole(ages.at(-1))));
      }
      return [...lines, ...nearest(now)];
    }

    const update = () => { if (table) answer.replaceChildren(...calculate()); };
    for (const field of [from, to]) field.addEventListener("input", update);
    offer(shelf, form, (chosen) => {
      table = chosen;
      const ages = table.Ages;
      from.value ||= ages.includes(65) && ages.at(-1) > 65 ? 65 : ages[0];
      to.value ||= ages.find((age) => age >= from.valueAsNumber + 20) ?? ages.at(-1);
      box.querySelector(".plain").hidden = true;
      update();
    }, false);
  }

  for (const shelf of document.querySelectorAll("script.choices")) {
    const box = document.getElementById(shelf.dataset.for);
    if (box?.matches(".calculator")) enliven(shelf, box);
  }
})();
