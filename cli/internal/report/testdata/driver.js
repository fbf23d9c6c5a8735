// Loaded before the page's own scripts. It acts as a user does, through events on the document.
const seen = {};
const faults = [];
addEventListener("error", (event) => faults.push(event.message ?? "a resource did not load"), true);
addEventListener("securitypolicyviolation", (event) => faults.push(event.blockedURI));

const all = (selector) => [...document.querySelectorAll(selector)];
const text = (selector) => all(selector)
  .map((node) => node.innerText || node.textContent).join(" ").replaceAll("\u200b", "").replace(/\s+/g, " ").trim();
const listed = () => text(".field button");
const click = (selector) => all(selector)[0].dispatchEvent(new MouseEvent("click", { bubbles: true }));

function type(name, value) {
  const box = all(`[name=${name}]`)[0];
  box.value = value;
  box.dispatchEvent(new Event("input", { bubbles: true }));
}

function run(steps) {
  addEventListener("load", () => {
    try {
      steps();
    } catch (error) {
      faults.push(error.stack);
    }
    seen.faults = [...faults, ...performance.getEntriesByType("resource").map((request) => request.name)].join("\n");
    document.body.replaceChildren(Object.assign(document.createElement("pre"), { id: "seen", textContent: JSON.stringify(seen) }));
  });
}
