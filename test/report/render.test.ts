import { describe, expect, test } from "vitest";
import { renderReport } from "../../src/report/render.js";
import { coast } from "./aquifers.js";
import { constantFields, diverged, failedAtOnce, prediction, simulation, steady, verification } from "./synthetic.js";
import { visibleText } from "./text.js";

const textOf = (data) => visibleText(renderReport(data));

describe("findings", () => {
  test("a verification gives the worst error, the speed-up and the break-even", () => {
    const text = textOf(verification());
    expect(text).toContain("Surrogate error 1.25% NRMSE of concentration");
    expect(text).toContain("Speed-up 40× 200 ms against 8 s");
    // 20 s of training over 7.8 s saved per run.
    expect(text).toContain("repays its training after 3 runs");
    expect(text).toContain("up to t = 60 d; its later results are a forecast");
    expect(text).toContain("Tolerance met.");
  });

  test("an error above the tolerance is reported", () => {
    const data = verification();
    data.surrogate.tolerance = 0.01;
    expect(textOf(data)).toContain("Tolerance not met.");
  });

  test("a slower surrogate never breaks even", () => {
    expect(textOf({ ...verification(), seconds: { full: 1, reduced: 2 } })).toContain("never repaid");
  });

  test.each([
    ["a diverged surrogate", diverged(), "Tolerance not met."],
    ["a failed run", { ...verification(), failure: "Stopped." }, "Tolerance not checked."],
    ["a prediction", prediction(), "This prediction is unverified."],
  ])("%s claims neither accuracy nor a speed-up", (_, data, verdict) => {
    const text = textOf(data);
    expect(text).toContain(verdict);
    expect(text).not.toMatch(/Tolerance met|Speed-up|Break-even/);
  });

  test("a simulation does not mention a surrogate", () => {
    expect(textOf(simulation())).not.toMatch(/surrogate/i);
  });

  test("a run without a step gives the reason and no budget", () => {
    const text = textOf(failedAtOnce());
    expect(text).toContain("The run failed Newton’s method did not converge");
    expect(text).not.toMatch(/budget/i);
  });

  test("constant fields are explained", () => {
    expect(textOf(constantFields())).toContain("Head does not change in the snapshots");
  });
});

describe("estimates and training", () => {
  function estimated(data, estimate) {
    for (const field of data.fields) field.estimate = field.name === "head" ? 1e-4 : estimate;
    return data;
  }

  test("the estimate stands beside the true error", () => {
    const text = textOf(estimated(verification(), 0.018));
    expect(text).toContain("1.25% NRMSE of concentration; estimated 1.8%");
    expect(text).toMatch(/Estimated NRMSE [^%]* 1.8% 0.01% Final RMSE/);
  });

  test.each([
    [0.018, "Estimated error 1.8%", "Tolerance not checked."],
    [0.03, "Estimated error 3%", "Tolerance in doubt."],
    [Number.NaN, "Surrogate error Unverified", "Tolerance in doubt."],
  ])("a prediction with an estimate of %d is never said to meet the tolerance", (estimate, figure, verdict) => {
    const text = textOf(estimated(prediction(), estimate));
    expect(text).toContain(figure);
    expect(text).toContain(verdict);
  });

  test("a new surrogate answers for its validation", () => {
    const data = verification();
    data.surrogate.validation = { runs: 4, nrmse: { head: 0.001, concentration: 0.05 } };
    expect(textOf(data)).toMatch(/Tolerance met\..*Largest NRMSE Concentration 5% Head 0.1%/);
    data.surrogate.isNew = true;
    expect(textOf(data)).toMatch(/Tolerance not met\..*on unseen scenarios in training it reached 5%/);
  });
});

describe("budgets", () => {
  test("lines that coincide are drawn once, under both names", () => {
    const data = verification();
    const { lines } = data.budgets[0];
    lines.push({ ...lines[0], name: "twin" });
    expect(renderReport(data)).toContain(`"label":"${lines[0].name} and twin, each"`);
  });

  test("the closure error is a plain ratio", () => {
    expect(textOf(verification())).toContain("Budget closure error 2×10⁻⁹ of the flow");
  });

  test("flow through a wall is shown apart, and left out of the totals", () => {
    const data = simulation();
    const { lines } = data.budgets[0];
    lines.unshift({ ...lines[0], name: "cut-off", totalIn: 90, totalOut: 20, internal: true });
    expect(textOf(data)).toMatch(
      /Net \(m³\) inland .* Total 570 570 0 .* Other way \(m³\) Net \(m³\) cut-off 90 20 70/,
    );
  });

  test.each([
    [1e-13, false],
    [1e-5, true],
  ])("net rates of %d against a gross flow of 1 are charted: %s", (size, isCharted) => {
    const data = simulation();
    const netRate = data.times.map((time) => size * Math.sin(time));
    data.budgets[0].lines = [{ name: "corners", totalIn: 100, totalOut: 100, netRate }];
    expect(textOf(data).includes("Net inflow of water")).toBe(isCharted);
  });
});

describe("tables", () => {
  test("a budget is totalled, in amounts or at steady state in rates", () => {
    expect(textOf(verification())).toContain(
      "Net (m³) inland 570 0 570 sea 0 420 −420 well 0 150 −150 Total 570 570 0",
    );
    expect(textOf(steady())).toContain("Net (m³/d)");
  });

  test("heads far above their datum keep the digits that differ", () => {
    expect(textOf(verification())).toContain("150.0142 m 150.0143 m 1×10⁻⁴ m");
  });

  test("an observation without any value reads n/a", () => {
    const data = simulation();
    data.observations[1].full.fill(Number.NaN);
    expect(textOf(data)).toContain("toe x of the 50% isochlor n/a");
  });

  test("captions are numbered in reading order", () => {
    expect(textOf(simulation()).match(/Figure \d+/g)).toEqual(["Figure 1", "Figure 2", "Figure 3", "Figure 4"]);
  });
});

describe("size", () => {
  const megabytes = (data) => Buffer.byteLength(renderReport(data)) / 1e6;

  test("7381 nodes with 41 frames of two fields from both models fit in 4 MB, even as noise", () => {
    const data = verification({ columns: 120, rows: 60, frames: 41 });
    let phase = 0;
    for (const frame of data.fields.flatMap((field) => [...field.full, ...field.reduced])) {
      frame.set(frame.map(() => (1e5 * Math.sin(++phase)) % 1));
    }
    expect(megabytes(data)).toBeLessThan(4);
  });

  test("a volume of 25,000 nodes keeps all its 41 frames in 6 MB", () => {
    const report = renderReport(coast({ shapes: ["tetrahedron"], counts: [49, 49, 9], frames: 41 }));
    expect(Buffer.byteLength(report)).toBeLessThan(6e6);
    expect(report).toContain('max="40"');
  });

  test("frames that would not fit are thinned, and the last is kept", () => {
    const data = simulation({ columns: 250, rows: 100, frames: 2 });
    const noise = data.mesh.x.map((_, node) => (1e5 * Math.sin(node)) % 1);
    data.frameTimes = Array.from({ length: 101 }, (_, i) => i);
    data.fields = [{ name: "head", unit: "m", full: data.frameTimes.map(() => noise) }];
    const report = renderReport(data);
    expect(Buffer.byteLength(report)).toBeLessThan(6e6);
    expect(report).toMatch(/show \d\d of the 101 stored times.*Head at <span data-time>t = 100/s);
  });

  test("a million steps are thinned", () => {
    expect(megabytes(verification({ steps: 1e6 }))).toBeLessThan(0.4);
  });
});
