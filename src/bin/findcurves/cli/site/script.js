// Every page works without this. It shows progress as it happens, and keeps buttons out of the history.
"use strict";

const fields = (form) => new URLSearchParams(new FormData(form));

for (const form of document.querySelectorAll("form[method=post]")) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const options = { method: "POST", body: fields(form), redirect: "manual" };
    const reply = await fetch(form.action, options).catch(() => null);
    // A refusal has a page that names its cause.
    if (reply?.type === "opaqueredirect") location.reload();
    else form.submit();
  });
}

async function watch(form) {
  const words = form.querySelector(".note");
  const bar = form.querySelector("progress");
  try {
    const progress = await (await fetch(`/progress?${fields(form)}`)).json();
    if (!progress) return location.reload();
    if (progress[0] === null) bar.removeAttribute("value");
    else bar.value = progress[0];
    words.textContent = progress[1];
    setTimeout(watch, 400, form);
  } catch {
    words.textContent = "The site no longer answers.";
  }
}

document.querySelectorAll("form.running").forEach(watch);
