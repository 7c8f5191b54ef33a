// A click or Enter on a figure enlarges it. A second click, or Escape, closes it.
addEventListener("DOMContentLoaded", () => {
  const dialog = document.body.appendChild(document.createElement("dialog"));
  dialog.className = "enlarged";
  dialog.onclick = () => dialog.close();
  dialog.onkeydown = (event) => event.key === "Escape" && dialog.close(); // Sphinx takes this key
  for (const image of document.querySelectorAll("article img")) {
    image.tabIndex = 0;
    image.onkeyup = (event) => event.key === "Enter" && image.click();
    image.onclick = () => {
      dialog.replaceChildren(Object.assign(new Image(), { src: image.src, alt: image.alt }));
      dialog.showModal();
    };
  }
});
