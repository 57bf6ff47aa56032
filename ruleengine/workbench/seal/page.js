"use strict";
// Each tab comes back to its own seal.
addEventListener("pagehide", () => sessionStorage.setItem(location.pathname, location.search));
addEventListener("click", ({ target }) => {
  const link = target.closest('.wb-top a[href$="/seal"]');
  if (link) link.search = link.pathname === location.pathname ? location.search : (sessionStorage.getItem(link.pathname) ?? "");
});

// A folder cannot be uploaded. Here it is most likely a seal that was unpacked.
addEventListener("drop", (event) => {
  const folder = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry()).find((entry) => entry?.isDirectory);
  if (!folder || !document.querySelector(".wb-seal")) return;
  event.preventDefault();
  event.stopPropagation();
  document.body.classList.remove("wb-dropping");
  emitEvent("folder_dropped", folder.name);
}, { capture: true });
