// Every page works without this script. It adds live updates, and controls that
// answer without loading the page anew. solve.js, which builds on it, serves the solve form.
"use strict";

const main = document.querySelector("main");

/** @param {string} id */
const byID = (id) => document.getElementById(id);

/** @param {string} html */
const parse = (html) => new DOMParser().parseFromString(html, "text/html");

/**
 * Makes a node like a fresh one. Nodes that stay are never moved or replaced,
 * so they keep their focus, their scroll position and whatever was typed in them.
 * @param {Node} node
 * @param {Node} fresh
 */
function morph(node, fresh) {
  if (!(node instanceof Element)) {
    if (node.nodeValue !== fresh.nodeValue) node.nodeValue = fresh.nodeValue;
    return;
  }
  for (const name of node.getAttributeNames()) {
    if (name !== "open" && !fresh.hasAttribute(name)) node.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  }
  let next = node.firstChild;
  for (const child of [...fresh.childNodes]) {
    let match = next;
    while (child.id && match && match.id !== child.id) match = match.nextSibling;
    if (!match || match.nodeName !== child.nodeName || match.id !== child.id) {
      node.insertBefore(child, next);
      continue;
    }
    removeBetween(next, match);
    morph(match, child);
    next = match.nextSibling;
  }
  removeBetween(next, null);
}

/**
 * @param {ChildNode | null} first
 * @param {ChildNode | null} beyond
 */
function removeBetween(first, beyond) {
  while (first !== beyond) {
    const gone = first;
    first = first.nextSibling;
    gone.remove();
  }
}

/** Fetches the page again for as long as the server asks for that. */
async function keepFresh() {
  for (let failures = 0; main.dataset.refresh; ) {
    await new Promise((wake) => setTimeout(wake, Math.min(Number(main.dataset.refresh) * 2 ** failures, 15000)));
    if (document.hidden || !getSelection().isCollapsed) continue;
    try {
      const response = await fetch(location.href, { signal: AbortSignal.timeout(60000) });
      if (response.redirected || response.status === 404) return location.reload();
      if (!response.ok) throw new Error(response.statusText);
      const page = parse(await response.text());
      morph(main, page.querySelector("main"));
      document.title = page.title;
      failures = 0;
    } catch {
      failures++;
    }
    byID("stale").textContent = failures ? "The server is not answering, so this page may be out of date. Trying again…" : "";
  }
}

/** @param {HTMLInputElement} slider */
function showLevel(slider) {
  const stop = slider.valueAsNumber;
  const { value, textContent } = byID("stops").options[stop - 1];
  for (const cell of main.querySelectorAll("[data-stop]")) {
    cell.classList.toggle("covered", Number(cell.dataset.stop) > stop);
  }
  slider.setAttribute("aria-valuetext", value);
  byID("level-value").textContent = value;
  byID("level-says").textContent = textContent;
}

let visiting = new AbortController();

/**
 * Shows another state of this page in place, so that the reader keeps their position.
 * @param {URL} url
 */
async function visit(url) {
  visiting.abort();
  const { signal } = (visiting = new AbortController());
  main.setAttribute("aria-busy", "true");
  try {
    const response = await fetch(url, { signal });
    if (response.redirected || !response.ok) return location.assign(url);
    morph(main, parse(await response.text()).querySelector("main"));
    history.replaceState(null, "", url);
    if (url.hash === "#choices") byID("choices")?.focus({ preventScroll: true });
    if (url.hash !== "#plan") byID(url.hash.slice(1))?.scrollIntoView({ block: "nearest" });
  } catch {
    if (!signal.aborted) location.assign(url);
  }
}

/** @param {HTMLFormElement} form */
function search(form) {
  const url = new URL(form.action);
  url.search = new URLSearchParams(new FormData(form)).toString();
  visit(url);
}

let typing = 0;
main.addEventListener("input", ({ target }) => {
  if (target.id === "level") showLevel(target);
  if (target.form?.id !== "search") return;
  clearTimeout(typing);
  typing = setTimeout(search, 200, target.form);
});
main.addEventListener("click", (event) => {
  const link = event.target.closest("a.live");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  visit(new URL(link.href));
});
if (main.querySelector("[data-print]")) addEventListener("load", () => print());
keepFresh();
