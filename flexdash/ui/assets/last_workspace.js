{
  const link = document.getElementById("last-workspace");
  const last = localStorage.getItem("flexdash-workspace");
  if (link.dataset.used === "1") {
    localStorage.setItem("flexdash-workspace", link.dataset.own);
  } else if (last && last !== link.dataset.own) {
    link.href = "?w=" + encodeURIComponent(last);
    link.hidden = false;
  }
}
