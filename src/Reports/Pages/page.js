// Gives each figure a button that saves it as SVG, and opens what is folded before printing.
for (const figure of document.querySelectorAll("figure")) {
  const button = figure.appendChild(document.createElement("button"));
  button.textContent = "Save SVG";
  button.onclick = () => {
    const svg = figure.querySelector("svg").cloneNode(true);
    svg.setAttribute("width", svg.viewBox.baseVal.width);
    svg.setAttribute("height", svg.viewBox.baseVal.height);
    // Some drawing programs know only the older name of an image's address.
    for (const image of svg.querySelectorAll("image")) {
      image.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", image.getAttribute("href"));
      image.removeAttribute("href");
    }
    const name = [figure.closest("article").querySelector("h3")?.textContent, svg.getAttribute("aria-label")].join(" ");
    const link = document.createElement("a");
    link.download = (name.trim().replace(/[^\p{L}\p{N}]+/gu, "-").toLowerCase() || "figure") + ".svg";
    link.href = "data:image/svg+xml;charset=utf-8," + encodeURIComponent(new XMLSerializer().serializeToString(svg));
    link.click();
  };
}
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach(details => (details.open = true)));
