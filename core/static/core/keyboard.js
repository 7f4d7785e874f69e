// Unfold draws some controls, such as the account menu and Filters, as elements that only a mouse can press.
(() => {
  const CLICKABLE = "[x-on\\:click]:not(button, input, [href], :empty)";
  const ICON = ".material-symbols-outlined";
  const FOCUSABLE = "a[href], [tabindex='0'], input:not([type=hidden]), select";
  const CHOSEN_DAY = ".calendar :is(.selected, .today) a";
  const SETTLING_MS = 100; // for Alpine to show or hide a panel
  let opened = null;
  const names = document.currentScript.dataset; // of the controls that are only an icon, by the icon

  function makeButton(control) {
    const name = names[control.textContent.trim()];
    control.tabIndex = 0;
    control.setAttribute("role", "button");
    if (name) control.setAttribute("aria-label", name);
    control.addEventListener("keydown", (event) => {
      if (event.target !== control || !["Enter", " "].includes(event.key)) return;
      event.preventDefault();
      control.click();
      enter(panelOf(control), control);
    });
  }

  function enter(panel, opener) {
    opened = panel && { panel, opener };
    setTimeout(() => (panel?.querySelector(CHOSEN_DAY) ?? panel?.querySelector(FOCUSABLE))?.focus(), SETTLING_MS);
  }

  // Escape closes the panel, unless its own script has, and leads back to the control that opened it.
  function leave({ panel, opener }) {
    opened = null;
    setTimeout(() => {
      if (panel.checkVisibility()) opener.click();
      opener.focus();
    }, SETTLING_MS);
  }

  // These two open far from their buttons in the order of tabbing.
  function panelOf(control) {
    const action = control.getAttribute("x-on:click");
    if (action.startsWith("filterOpen")) return document.getElementById("changelist-filter");
    return action.startsWith("openUserLinks") ? control.previousElementSibling : null;
  }

  // A fragment in the address would outlive a form's redirect, and the next page would open below its messages.
  function skip(event) {
    event.preventDefault();
    const content = document.querySelector(event.currentTarget.hash);
    content.tabIndex = -1;
    content.addEventListener("blur", () => content.removeAttribute("tabindex"), { once: true });
    content.focus({ preventScroll: true });
  }

  // By the key's place, so that it works in a Russian layout. With the menu hidden, the search page has a box too.
  function toSearch(event) {
    const box = document.getElementById("ff-search");
    if (!box || event.code !== "KeyK" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    if (box.checkVisibility()) box.focus();
    else location.assign(box.form.action);
  }

  document.addEventListener("keydown", toSearch);
  document.querySelectorAll(CLICKABLE).forEach(makeButton);
  document.querySelector(".ff-skip")?.addEventListener("click", skip);
  document.addEventListener("keydown", ({ key, target }) => {
    if (key === "Enter" && target.id.startsWith("calendarlink")) {
      enter(document.getElementById(target.id.replace("link", "box")), target);
    } else if (key === "Escape" && opened?.panel.checkVisibility()) {
      leave(opened);
    }
  }, { capture: true });
  // The page was hidden until Alpine started, just before this script, and the browser may have given up on autofocus.
  setTimeout(() => {
    const field = document.querySelector("input[autofocus]");
    field?.focus();
    field?.select();
  });
  // An icon is a word in a special font, and a screen reader would say it.
  for (const icon of document.querySelectorAll(`${ICON}:not(a, button, [role=button])`)) {
    icon.setAttribute("aria-hidden", "true");
  }
})();
