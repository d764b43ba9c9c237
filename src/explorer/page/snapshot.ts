// A PNG of a part of the page: its canvases, drawings and words, each painted where the browser has laid it out.
import { element } from "../../report/drawing/dom.js";

const DENSITY = 2;
/** In pixels: round the picture, and round each drawing for the labels that stick out of it. */
const MARGIN = 20;

/** The title and the notes go beneath the figure, so that the picture tells what it is of. */
export async function snapshot(figure: HTMLElement, title: string, notes: readonly string[]): Promise<Blob> {
  const footer = element(
    "div",
    "imprint",
    element("strong", "", title),
    ...notes.map((note) => element("div", "", note)),
  );
  figure.append(footer);
  const frame = figure.getBoundingClientRect();
  const canvas = element("canvas", "");
  canvas.width = Math.ceil(DENSITY * (frame.width + 2 * MARGIN));
  canvas.height = Math.ceil(DENSITY * (frame.height + 2 * MARGIN));
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.fillStyle = getComputedStyle(figure.parentElement ?? figure).backgroundColor;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(DENSITY, DENSITY);
  context.translate(MARGIN - frame.left, MARGIN - frame.top);

  for (const map of figure.querySelectorAll("canvas")) {
    const { left, top, width, height } = map.getBoundingClientRect();
    context.drawImage(map, left, top, width, height);
  }
  paintWords(figure, context);
  // All is measured before the first wait, in which the page may move on.
  const drawings = Array.from(figure.querySelectorAll<SVGSVGElement>("svg.sheet"), imageOf);
  footer.remove();
  for (const { image, box } of await Promise.all(drawings))
    context.drawImage(image, box.left - MARGIN, box.top - MARGIN, box.width + 2 * MARGIN, box.height + 2 * MARGIN);
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("The picture is too large")))),
  );
}

function paintWords(figure: HTMLElement, context: CanvasRenderingContext2D): void {
  const range = document.createRange();
  const texts = document.createTreeWalker(figure, NodeFilter.SHOW_TEXT);
  for (let text = texts.nextNode(); text; text = texts.nextNode()) {
    const parent = text.parentElement;
    if (!parent || parent.closest("svg, .tooltip")) continue;
    const { color, fontStyle, fontWeight, fontSize, fontFamily } = getComputedStyle(parent);
    Object.assign(context, { fillStyle: color, font: `${fontStyle} ${fontWeight} ${fontSize} ${fontFamily}` });
    for (const { index, 0: word } of (text.textContent ?? "").matchAll(/[^ \n-]+-?|-/g)) {
      range.setStart(text, index);
      range.setEnd(text, index + word.length);
      const [box] = range.getClientRects();
      if (box) context.fillText(word, box.left, box.top + context.measureText(word).fontBoundingBoxAscent);
    }
  }
}

/** A drawing on its own, with the page's styles inside it. */
async function imageOf(drawing: SVGSVGElement): Promise<{ image: HTMLImageElement; box: DOMRect }> {
  const box = drawing.getBoundingClientRect();
  const { width, height } = drawing.viewBox.baseVal;
  const margin = (MARGIN * width) / box.width;
  const copy = drawing.cloneNode(true) as SVGSVGElement;
  const style = document.createElementNS(copy.namespaceURI, "style");
  style.textContent = document.querySelector("style")?.textContent ?? "";
  copy.prepend(style);
  copy.dataset.theme = document.documentElement.dataset.theme;
  copy.setAttribute("viewBox", `${-margin} ${-margin} ${width + 2 * margin} ${height + 2 * margin}`);
  copy.setAttribute("width", `${DENSITY * (box.width + 2 * MARGIN)}`);
  copy.setAttribute("height", `${DENSITY * (box.height + 2 * MARGIN)}`);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
  await image.decode();
  return { image, box };
}
