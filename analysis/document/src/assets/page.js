// @ts-check
// The search box, and contents that start folded on a narrow screen. Pages work without either.
(() => {
  "use strict";

  /** @typedef {[name: string, noun: string, anchor: string, clause: string, summary: string]} Row */
  /** @typedef {{row: Row, page: string, title: string, name: string, text: string}} Findable */

  const MOST_RESULTS = 50;
  const root = document.body.dataset.root ?? "";
  const box = /** @type {HTMLElement} */ (document.querySelector(".search"));
  const input = /** @type {HTMLInputElement} */ (box.querySelector("input"));
  const list = /** @type {HTMLElement} */ (box.querySelector("ul"));
  /** @type {Promise<Findable[]> | undefined} */
  let index;
  /** @type {Promise<void>} */
  let shown = Promise.resolve();
  let chosen = 0;

  /** @param {string} text */
  const fold = (text) => text.toLowerCase().replaceAll("_", " ");

  /** @returns {Promise<Findable[]>} */
  function load() {
    index ??= new Promise((resolve) => {
      const script = document.createElement("script");
      script.src = `${root}assets/search.js`;
      script.onload = script.onerror = () => {
        /** @type {[string, string, Row[]][]} */
        const documents = Reflect.get(window, "searchIndex") ?? [];
        resolve(
          documents.flatMap(([page, title, rows]) =>
            rows.map((row) => ({ row, page, title, name: fold(row[0]), text: fold(`${row[0]} ${row[4]}`) })),
          ),
        );
      };
      document.head.append(script);
    });
    return index;
  }

  /**
   * Lower is better: the whole name, a member's own name, the start, any part, the description.
   * @param {Findable} it @param {string} query @param {string[]} words
   */
  function rank(it, query, words) {
    if (it.name === query) return 0;
    if (it.name.endsWith(`.${query}`)) return 2;
    const member = it.name.includes(".") ? 2 : 0;
    if (it.name.startsWith(query)) return 1 + member * 2;
    return words.every((word) => it.name.includes(word)) ? 3 + member : 6;
  }

  /** @param {string} tag @param {string} text */
  function element(tag, text) {
    const made = document.createElement(tag);
    made.textContent = text;
    return made;
  }

  /** @param {Findable} found @param {number} position */
  function result({ row: [name, noun, anchor, clause, summary], page, title }, position) {
    const link = document.createElement("a");
    link.href = `${root}${page}#${anchor}`;
    link.tabIndex = -1;
    link.append(element("strong", name), element("small", clause ? `${noun}, ${title} ${clause}` : noun));
    if (summary) link.append(element("span", summary));
    const item = document.createElement("li");
    item.id = `search-result-${position}`;
    item.role = "option";
    item.append(link);
    return item;
  }

  async function search() {
    const all = await load();
    const query = fold(input.value).trim();
    const words = query.split(/\s+/);
    const found = all
      .filter((it) => words.every((word) => it.text.includes(word)))
      .map((it) => ({ it, rank: rank(it, query, words) }))
      .sort((a, b) => a.rank - b.rank || a.it.name.length - b.it.name.length);
    list.replaceChildren(...found.slice(0, MOST_RESULTS).map(({ it }, position) => result(it, position)));
    if (found.length === 0) list.append(element("li", "Nothing found"));
    if (found.length > MOST_RESULTS) list.append(element("li", `and ${found.length - MOST_RESULTS} more`));
    show(query !== "");
    choose(0);
  }

  /** @param {boolean} isShown */
  function show(isShown) {
    list.hidden = !isShown;
    input.ariaExpanded = String(isShown);
  }

  /** @param {number} position */
  function choose(position) {
    const options = [...list.querySelectorAll("[role=option]")];
    chosen = (position + options.length) % Math.max(options.length, 1);
    options.forEach((option, at) => (option.ariaSelected = String(at === chosen)));
    input.setAttribute("aria-activedescendant", options[chosen]?.id ?? "");
    options[chosen]?.scrollIntoView({ block: "nearest" });
  }

  box.hidden = false;
  input.addEventListener("focus", () => void (shown = search()));
  input.addEventListener("input", () => void (shown = search()));
  input.addEventListener("keydown", (event) => {
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      choose(chosen + (event.key === "ArrowDown" ? 1 : -1));
    } else if (event.key === "Enter" && !event.isComposing) {
      void shown.then(() => list.hidden || list.children[chosen]?.querySelector("a")?.click());
    } else if (event.key === "Escape" || event.key === "Tab") {
      show(false);
    }
  });
  document.addEventListener("click", (event) => event.target === input || show(false));
  document.addEventListener("keydown", (event) => {
    if (event.key === "/" && event.target !== input && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      input.select();
    }
  });

  const contents = /** @type {HTMLDetailsElement | null} */ (document.querySelector(".contents details"));
  const wide = matchMedia("screen and (min-width: 64rem)");
  const fit = () => contents?.toggleAttribute("open", wide.matches);
  wide.addEventListener("change", fit);
  fit();
})();
