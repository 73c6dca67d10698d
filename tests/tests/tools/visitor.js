// What a person can do with a page.
const all = (selector) => [...document.querySelectorAll(selector)];
const text = (selector) => document.querySelector(selector).textContent;
const click = (id) => document.getElementById(id).click();

function press(...keys) {
  for (const key of keys) document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
}

function type(value) {
  document.activeElement.value = value;
  document.activeElement.dispatchEvent(new Event("input"));
}

// Leaves in the page only what `visitor` returns, as JSON without markup, or else the first error.
function report(visitor) {
  let result;
  window.onerror = (message) => (result ??= message);
  try {
    const json = JSON.stringify(visitor());
    result ??= json.replace(/[<>&]/g, (c) => `\\u00${c.charCodeAt(0).toString(16)}`);
  } catch (error) {
    result ??= String(error);
  }
  document.body.textContent = result;
}
