// Draws links between cards on `canvas`, an SVG that lies over them. Each link is [kind, from, to].
function drawArrows(canvas, links) {
  const origin = canvas.getBoundingClientRect();

  function edges(node) {
    const { left, right, top, height } = node.getBoundingClientRect();
    return { left: left - origin.left, right: right - origin.left, y: top - origin.top + Math.min(height / 2, 28) };
  }

  function curve(from, to) {
    // Cards in one column are joined around their left sides.
    const [x1, x2, out, back] =
      to.left > from.right ? [from.right, to.left, 22, -22]
      : to.right < from.left ? [from.left, to.right, -22, 22]
      : [from.left, to.left, -20, -20];
    return `M${x1} ${from.y}C${x1 + out} ${from.y} ${x2 + back} ${to.y} ${x2} ${to.y}`;
  }

  const paths = links.map(([kind, from, to]) => {
    const path = document.createElementNS(canvas.namespaceURI, "path");
    path.setAttribute("class", kind);
    path.setAttribute("d", curve(edges(from), edges(to)));
    return path;
  });
  canvas.querySelector("g").replaceChildren(...paths);
}
