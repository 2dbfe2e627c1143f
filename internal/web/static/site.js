// Every page works without this script. It adds live updates, the level control's instant
// response, dropped files, and a solve form that keeps its file when it is refused.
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

/** @param {HTMLFormElement} form */
function send(form) {
  const button = byID("submit");
  if (button.hasAttribute("aria-disabled")) return;
  button.setAttribute("aria-disabled", "true");
  /** @param {string} words */
  const say = (words) => (byID("sending").textContent = words);
  const request = new XMLHttpRequest();
  request.upload.onprogress = ({ loaded, total }) => say(loaded < total ? `Sending… ${Math.floor((100 * loaded) / total)}%` : "Reading…");
  request.onloadend = () => {
    button.removeAttribute("aria-disabled");
    say("");
    // Only a stored batch or an ended session redirects. The page it leads to may fail, and the form must not be sent twice.
    if (request.responseURL && request.responseURL !== form.action) return location.assign(request.responseURL);
    const page = parse(request.responseText);
    if (!page.getElementById("complaints")) {
      return say(page.getElementById("problem")?.textContent ?? "The upload was cut off. Is the server running, and the file within its size limit and unchanged since you chose it?");
    }
    morph(main, page.querySelector("main"));
    byID("complaints").focus();
  };
  request.open("POST", form.action);
  request.send(new FormData(form));
}

/** @param {HTMLFormElement} form */
function enhanceSolve(form) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    send(form);
  });
  byID("example").addEventListener("click", () => {
    byID("cells").value = byID("cells").placeholder;
    byID("cells").focus();
  });
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      byID("drop").classList.toggle("over", type === "dragover");
      if (type !== "drop") return;
      const folder = [...event.dataTransfer.items].some((item) => item.webkitGetAsEntry()?.isDirectory);
      if (!folder) byID("files").files = event.dataTransfer.files;
      byID("dropped").textContent = folder ? "That is a folder. Open it, and drop the files in it." : "";
    });
  }
}

main.addEventListener("input", (event) => event.target.id === "level" && showLevel(event.target));
if (byID("solve")) enhanceSolve(byID("solve"));
keepFresh();
