// The solve form: dropped files, a preview at each change, and a refusal that keeps the files chosen.
"use strict";

// Larger input is sent for a preview only when that is asked for.
const PREVIEWED_BYTES = 8 << 20;

let previewing = new AbortController();

/** @param {string} words */
const say = (words) => (byID("sending").textContent = words);

/**
 * @param {HTMLFormElement} form
 * @param {boolean} asked
 */
async function preview(form, asked) {
  const body = new FormData(form);
  const bytes = body.get("cells").length + [...body.values()].reduce((sum, value) => sum + (value.size ?? 0), 0);
  // A complaint stays until the form is sent again, as it holds a choice of its own.
  if (!asked && (byID("complaints") || byID("submit").hasAttribute("aria-disabled"))) return;
  previewing.abort();
  if (!asked && (bytes === 0 || bytes > PREVIEWED_BYTES)) return byID("preview")?.remove();
  const { signal } = (previewing = new AbortController());
  body.set("preview", "true");
  try {
    const page = parse(await (await fetch(form.action, { method: "POST", body, signal })).text());
    if (!page.getElementById("preview")) return say(page.getElementById("problem")?.textContent ?? "");
    morph(main, page.querySelector("main"));
    if (asked) byID("preview").scrollIntoView({ block: "nearest" });
  } catch {
    if (!signal.aborted) say("The input could not be sent for a preview.");
  }
}

/** @param {HTMLFormElement} form */
function send(form) {
  const button = byID("submit");
  if (button.hasAttribute("aria-disabled")) return;
  button.setAttribute("aria-disabled", "true");
  previewing.abort();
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
    if (event.submitter?.id === "check") preview(form, true);
    else send(form);
  });
  form.addEventListener("change", () => preview(form, false));
  byID("example").addEventListener("click", () => {
    byID("cells").value = byID("cells").placeholder;
    byID("cells").focus();
    preview(form, false);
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
      if (!folder) preview(form, false);
    });
  }
}

if (byID("solve")) enhanceSolve(byID("solve"));
