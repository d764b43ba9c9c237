import { element } from "../drawing/dom.js";
import { exaggerationName, factorText } from "../drawing/exaggeration.js";

const FRAME_MILLISECONDS = 140;

/** Calls `show` whenever the slider moves, by hand or by playing. */
export function connectPlayer(
  slider: HTMLInputElement,
  button: HTMLElement,
  show: () => void,
  { stride = 1, milliseconds = FRAME_MILLISECONDS } = {},
): void {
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
    timer = window.setInterval(() => moveTo(slider.valueAsNumber + stride), milliseconds);
  };
  button.addEventListener("click", () => (timer === undefined ? play() : pause()));
  slider.addEventListener("input", () => {
    pause();
    show();
  });
}

export function addExaggerationControl(
  factors: number[],
  opening: number,
  isPlan: boolean,
  apply: (factor: number) => void,
): void {
  const options = factors.map((factor) => new Option(factor === 1 ? "True aspect" : factorText(factor), `${factor}`));
  const select = element("select", "exaggeration-choice", ...options);
  select.value = `${opening}`;
  select.addEventListener("change", () => apply(Number(select.value)));
  const label = element("label", "", `${exaggerationName(factors[1], isPlan)} `, select);
  document.querySelector("#viewer .controls")?.append(label);
}
