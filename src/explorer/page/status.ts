import { element } from "../../report/drawing/dom.js";
import type { Outline } from "../outline.js";
import type { Solved } from "../worker/service.js";
import { boundText, comparisonText, percentText, timeText } from "./wording.js";

type Estimate = Record<string, number> | undefined;
type Tone = "good" | "bad" | "plain";
const SIGNS: Record<Tone, string> = { good: "✓", bad: "!", plain: "i" };
const MOST_NAMED = 3;

/** The bar that stays in view: how far to trust the numbers, and whether the limits hold. */
export class Status {
  private readonly accuracy: HTMLElement = element("div", "");
  private readonly limits: HTMLElement = element("div", "");
  private readonly link: HTMLElement = element("div", "");

  constructor(
    host: HTMLElement,
    private readonly outline: Outline,
  ) {
    this.accuracy.id = "estimate";
    this.limits.id = "limits";
    this.link.id = "link";
    host.append(this.accuracy, this.limits, this.link);
    say(this.accuracy, "plain", "Starting the model…", "It runs here, in your browser.");
  }

  /** Both lists are of the state's scenarios. The pinned one is mentioned only if it is the one in doubt. */
  showEstimates(runs: readonly Solved[], estimates: readonly Estimate[]): void {
    const findings = runs.map((run, i) =>
      this.judge(run, estimates[i], i === 0 ? "this scenario" : "the pinned scenario"),
    );
    say(this.accuracy, ...(findings.find(([tone]) => tone === "bad") ?? findings[0]));
    this.accuracy.dataset.values = JSON.stringify(estimates[0] ?? {});
  }

  showLimits({ verdicts, failedAfter }: Solved): void {
    const broken = verdicts.filter(({ breaches }) => breaches.length > 0);
    const names = (broken.length > 0 ? broken : verdicts).map((verdict) => {
      const gauge = verdict.limit && this.outline.gauges[verdict.limit.observation];
      const bound = gauge && /[<>]=/.test(verdict.name) && boundText(verdict, gauge.unit);
      return bound ? `${gauge.name} ${bound}` : comparisonText(verdict);
    });
    const rest = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
    const detail = names.slice(0, MOST_NAMED).join(", ") + rest;
    const isSingle = verdicts.length === 1;
    if (verdicts.length === 0) return;
    if (broken.length > 0)
      say(
        this.limits,
        "bad",
        isSingle ? "The limit is broken" : `${broken.length} of ${verdicts.length} limits broken`,
        detail,
      );
    else if (failedAfter !== undefined) say(this.limits, "plain", "The limits cannot be checked", detail);
    else say(this.limits, "good", isSingle ? "The limit is kept" : `All ${verdicts.length} limits kept`, detail);
  }

  showLinkFaults(keys: readonly string[]): void {
    if (keys.length === 0) this.link.replaceChildren();
    else say(this.link, "bad", "This is not quite the linked scenario", `Unknown, or out of range: ${keys.join(", ")}`);
  }

  showFailure(error: unknown): void {
    const cause = error instanceof Error ? error.message : String(error);
    say(this.accuracy, "bad", "The model could not run, so the page is out of date", cause);
  }

  private judge({ failedAfter }: Solved, estimate: Estimate, subject: string): [Tone, string, string] {
    const { tolerance, clock } = this.outline;
    const warning = `Do not rely on ${subject}`;
    if (!estimate) {
      const when = clock.isSteady ? "to find a steady state" : `after ${timeText(clock, failedAfter ?? 0)}`;
      return ["bad", warning, `The surrogate failed ${when}. Try other values.`];
    }
    const [[field, largest]] = Object.entries(estimate).sort(([, a], [, b]) => b - a);
    if (!Object.values(estimate).every(Number.isFinite))
      return ["bad", warning, "Its error could not be estimated, which is a sign that it is large."];
    const error = percentText(largest);
    if (tolerance === undefined)
      return ["plain", `Estimated error ${error}`, `In ${field}. The model sets no tolerance.`];
    const allowed = `the tolerance of ${percentText(tolerance)}`;
    return largest > tolerance
      ? ["bad", warning, `The estimated error in ${field}, ${error}, exceeds ${allowed}.`]
      : ["good", `Estimated error ${error}`, `In ${field}; within ${allowed}.`];
  }
}

/** The same words are left alone, or a screen reader would repeat them at every frame. */
function say(host: HTMLElement, tone: Tone, headline: string, detail: string): void {
  const sign = Object.assign(element("span", "sign", SIGNS[tone]), { ariaHidden: "true" });
  const text = element("div", "", element("strong", "", headline), " ", element("span", "", detail));
  if (host.textContent === `${SIGNS[tone]}${text.textContent}`) return;
  host.className = `finding ${tone}`;
  host.replaceChildren(sign, text);
}
