// Speeds up the work on a bank statement. The form works without it.
(() => {
  const form = document.getElementById("payments");
  const next = document.getElementById("next-open");
  if (!next) return;
  const selects = [...form.querySelectorAll("select")];
  const partyOf = (select) => select.closest("tr").dataset.party;
  // The rows that nobody has chosen for, and that have no match to weigh.
  const untouched = new Set(selects.filter((each) => !each.value && each.closest("tr[data-unknown]")));
  let current = -1;

  function count() {
    const chosen = selects.filter((each) => each.value).length;
    document.getElementById("chosen-count").value = `${chosen} / ${selects.length}`;
    next.hidden = chosen === selects.length;
  }

  // A new operation chosen for one payment is offered for the same party's payments below it.
  form.addEventListener("change", ({ target }) => {
    if (!selects.includes(target)) return;
    current = selects.indexOf(target);
    untouched.delete(target);
    const value = target.selectedOptions[0].hasAttribute("data-plain") ? target.value : "";
    for (const other of selects.slice(current + 1)) {
      const isOffered = [...other.options].some((option) => option.value === value);
      if (untouched.has(other) && partyOf(other) && partyOf(other) === partyOf(target) && isOffered) other.value = value;
    }
    count();
  });

  next.addEventListener("click", () => {
    const open = selects.find((each, place) => place > current && !each.value) ?? selects.find((each) => !each.value);
    current = selects.indexOf(open);
    open.focus();
  });
  count();
})();
