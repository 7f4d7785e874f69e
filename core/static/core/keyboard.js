// Unfold draws some controls, such as the account menu and Filters, as elements that only a mouse can press.
(() => {
  const CLICKABLE = "[x-on\\:click]:not(button, input, [href], :empty)";
  const ICON = ".material-symbols-outlined";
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
      setTimeout(() => panelOf(control)?.querySelector("a[href], [tabindex='0'], input:not([type=hidden]), select")?.focus(), 100);
    });
  }

  // These two open far from their buttons in the order of tabbing.
  function panelOf(control) {
    const action = control.getAttribute("x-on:click");
    if (action.startsWith("filterOpen")) return document.getElementById("changelist-filter");
    return action.startsWith("openUserLinks") ? control.previousElementSibling : null;
  }

  document.querySelectorAll(CLICKABLE).forEach(makeButton);
  // An icon is a word in a special font, and a screen reader would say it.
  for (const icon of document.querySelectorAll(`${ICON}:not(a, button, [role=button])`)) {
    icon.setAttribute("aria-hidden", "true");
  }
})();
