// On paper nobody can open a reason, so each is printed with its lines.
addEventListener("beforeprint", () => {
  const closed = document.querySelectorAll(".ff-causes details:not([open])");
  closed.forEach((reason) => (reason.open = true));
  addEventListener("afterprint", () => closed.forEach((reason) => (reason.open = false)), { once: true });
});
