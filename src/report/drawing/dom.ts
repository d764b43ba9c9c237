type Child = Node | string;

/** Strings become text nodes, so nothing built here is ever parsed as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

export function svg(tag: string, attributes: Record<string, string | number>, ...children: Child[]): SVGElement {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

/** A drawing in pixel units that still shrinks to fit a narrower page. */
export function sheet(width: number, height: number, ...children: Child[]): SVGElement {
  return svg("svg", { class: "sheet", width, height, viewBox: `0 0 ${width} ${height}` }, ...children);
}

/** Draws now, and again whenever the host's width changes, on screen or for printing. */
export function drawAtEveryWidth(host: HTMLElement, draw: () => void): void {
  let drawnWidth = 0;
  const update = (): void => {
    if (host.clientWidth === drawnWidth || host.clientWidth === 0) return;
    drawnWidth = host.clientWidth;
    draw();
  };
  update();
  // Drawing changes the host's height, which an observer may not do from within its own callback.
  new ResizeObserver(() => requestAnimationFrame(update)).observe(host);
  matchMedia("print").addEventListener("change", update);
}
