// An upload takes time to send, and with no Redis a job runs inside its request. A second press must not start it again.
(() => {
  const status = document.currentScript.previousElementSibling;
  const form = status.form;
  const notice = status.querySelector(".ff-working");
  const NOTICEABLE_MS = 500;
  const IMPATIENT_MS = 10000; // a later press goes through, since the person may have stopped the first
  let sentAt = -Infinity;

  form.addEventListener("submit", (event) => {
    if (event.timeStamp - sentAt < IMPATIENT_MS) return event.preventDefault();
    sentAt = event.timeStamp;
    setTimeout(() => (notice.hidden = false), NOTICEABLE_MS);
  });
  window.addEventListener("pageshow", () => {
    sentAt = -Infinity;
    notice.hidden = true;
  });
})();
