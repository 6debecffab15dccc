"use strict";
(() => {
  const choices = [...document.querySelectorAll(".filters button")];
  const search = document.querySelector(".filters input");
  const shown = document.querySelector(".shown");
  const fold = text => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const comments = [...document.querySelectorAll("article")].map(element => ({ element, facets: { ...element.dataset } }));
  const isPressed = choice => choice.getAttribute("aria-pressed") === "true";

  // Choices of one facet add up, and facets narrow each other.
  function filter() {
    const pressed = choices.filter(isPressed);
    const wanted = new Map(pressed.map(choice => [choice.dataset.facet, new Set()]));
    pressed.forEach(choice => wanted.get(choice.dataset.facet).add(choice.value));
    const words = fold(search.value).split(/\s+/).filter(Boolean);
    const counts = new Map();
    for (const comment of comments) {
      const misses = [...wanted].filter(([facet, values]) => !values.has(comment.facets[facet])).map(([facet]) => facet);
      const isFound = words.every(word => (comment.text ??= fold(comment.element.textContent)).includes(word));
      comment.element.hidden = !isFound || misses.length > 0;
      for (const [facet, value] of Object.entries(comment.facets)) {
        if (isFound && misses.every(missed => missed === facet)) {
          counts.set(`${facet} ${value}`, (counts.get(`${facet} ${value}`) ?? 0) + 1);
        }
      }
    }
    for (const choice of choices) {
      const count = counts.get(`${choice.dataset.facet} ${choice.value}`) ?? 0;
      choice.querySelector(".count").textContent = count;
      choice.classList.toggle("none", count === 0);
    }
    document.querySelectorAll(".document").forEach(hideEmptyHeadings);
    const visible = comments.filter(comment => !comment.element.hidden).length;
    const terms = [...pressed.map(choice => choice.firstChild.textContent), ...words.map(word => `“${word}”`)];
    shown.hidden = terms.length === 0;
    shown.firstChild.textContent = `Showing ${visible} of ${comments.length}: ${terms.join(", ")}`;
  }

  function hideEmptyHeadings(section) {
    let hasComments = false;
    for (const child of [...section.children].reverse()) {
      if (child.matches("article")) {
        hasComments ||= !child.hidden;
      } else if (child.matches("h3")) {
        child.hidden = !hasComments;
        hasComments = false;
      }
    }
    section.hidden = !section.querySelector("article:not([hidden])");
  }

  for (const choice of choices) {
    choice.addEventListener("click", () => {
      choice.setAttribute("aria-pressed", String(!isPressed(choice)));
      filter();
    });
  }
  shown.querySelector("button").addEventListener("click", () => {
    choices.forEach(choice => choice.setAttribute("aria-pressed", "false"));
    search.value = "";
    filter();
  });
  search.addEventListener("input", filter);
  search.hidden = false;
})();
