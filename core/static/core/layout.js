// Redraws the layout's page after each answer, in place, so that the focus and the scroll stay where they are.
(() => {
  const form = document.getElementById("preview").closest("form");
  const PAUSE_MS = 350; // arrows step through a list, and each step is a change
  const answers = () => new URLSearchParams(new FormData(form)).toString();
  let timer;

  async function redraw() {
    const sent = answers();
    const response = await fetch(location.href, { method: "POST", body: new URLSearchParams(`${sent}&preview=`) });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (sent !== answers()) return; // a later answer has its own turn
    if (page.getElementById("preview")) form.querySelectorAll("[data-live]").forEach((part) => swap(part, page));
    form.removeAttribute("aria-busy");
  }

  function swap(part, page) {
    const fresh = page.getElementById(part.id);
    const focused = part.contains(document.activeElement) && document.activeElement;
    // Typing, or a list that is open, must not be interrupted.
    if (focused && (focused.type === "text" || isOpen(focused))) return;
    if (part.querySelector("details[open]")) fresh.querySelector("details")?.setAttribute("open", "");
    part.replaceWith(fresh);
    if (focused) (document.getElementById(focused.id) ?? fresh.querySelector("[tabindex]"))?.focus({ preventScroll: true });
  }

  const isOpen = (control) => CSS.supports("selector(:open)") && control.matches("select:open");

  form.querySelector("[name=preview]").style.display = "none";
  form.addEventListener("input", () => {
    form.setAttribute("aria-busy", "true");
    clearTimeout(timer);
    timer = setTimeout(() => redraw().catch(() => form.removeAttribute("aria-busy")), PAUSE_MS);
  });
})();
