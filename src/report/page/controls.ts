import { element } from "../drawing/dom.js";
import type { FieldMap } from "../drawing/field-map.js";
import { exaggerationChoices } from "../drawing/map-layout.js";
import type { Surface } from "../drawing/surface.js";

const FRAME_MILLISECONDS = 140;

/** Calls `show` whenever the slider moves, by hand or by playing. */
export function connectPlayer(slider: HTMLInputElement, button: HTMLElement, show: () => void): void {
  let timer: number | undefined;
  const pause = (): void => {
    window.clearInterval(timer);
    timer = undefined;
    button.textContent = "Play";
  };
  const moveTo = (frame: number): void => {
    slider.valueAsNumber = frame;
    show();
    if (slider.value === slider.max) pause();
  };
  const play = (): void => {
    if (slider.value === slider.max) moveTo(0);
    button.textContent = "Pause";
    timer = window.setInterval(() => moveTo(slider.valueAsNumber + 1), FRAME_MILLISECONDS);
  };
  button.addEventListener("click", () => (timer === undefined ? play() : pause()));
  slider.addEventListener("input", () => {
    pause();
    show();
  });
}

/** Offered only when the surface is too thin to read at true aspect; it applies to every map. */
export function addExaggerationControl(surface: Surface, maps: FieldMap[]): void {
  const factors = exaggerationChoices(surface);
  if (factors.length < 2) return;
  const textOf = (factor: number): string => (factor === 1 ? "None" : `${Math.round(Math.max(factor, 1 / factor))}×`);
  const select = element("select", "", ...factors.map((factor) => new Option(textOf(factor), String(factor))));
  select.id = "exaggeration";
  select.addEventListener("change", () => {
    for (const map of maps) map.exaggerate(Number(select.value));
  });
  const direction = factors[1] > 1 ? "Vertical" : "Horizontal";
  document.querySelector("#viewer .controls")?.append(element("label", "", `${direction} exaggeration `, select));
}
