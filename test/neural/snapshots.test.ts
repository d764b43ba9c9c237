import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { runCommand } from "../../src/cli/commands.js";
import { decodeNpy } from "../../src/formats/npy.js";
import { InputError } from "../../src/index.js";
import { npy, scratch } from "./support.js";

const file = scratch();
const command = (name, input, flags = {}) => runCommand(name, input, flags, {}, () => {});
const NODES = 21;
const TIMES = [0, 0.1, 0.2, 0.4, 0.7, 1];
// Two decaying sine waves solve the diffusion equation between fixed heads of 100.
const exact = (D, time, node) =>
  100 + [1, 2].reduce((sum, k) => sum + Math.exp(-k * k * D * time) * Math.sin((k * Math.PI * node) / (NODES - 1)), 0);
const nodes = Array.from({ length: NODES }, (_, node) => node);
const csv = (rows) => rows.map((row) => row.join(",")).join("\n");

function described(name, Ds, changes = {}, parameters = { D: { scale: "log" } }) {
  const snapshots = {
    table: file(`${name}.csv`, csv([["run", "D (m2/d)"], ...Ds.map((D, i) => [`r${i}`, D])])),
    times: TIMES,
    fields: {
      head: file(
        `${name}.npy`,
        npy([Ds.length, TIMES.length, NODES], (r, t, n) => exact(Ds[r], TIMES[t], n)),
      ),
    },
    coordinates: file("nodes.csv", csv([["x"], ...nodes.map((node) => [node / 2])])),
    ...changes,
  };
  return file(`${name}.yaml`, JSON.stringify({ parameters, reduction: { method: "neural", snapshots } }, null, 1));
}

describe("a surrogate of another simulator", async () => {
  const rom = file("heads.rom");
  const trained = await command("train", described("runs", [0.5, 0.6, 0.7, 0.85, 1, 1.2, 1.4, 1.6, 1.8, 2]), {
    out: rom,
  });

  test("finds the two waves, and is checked on runs that it has not learnt", () => {
    expect(trained.json).toMatchObject({ modes: { head: 2 }, validation: { runs: 2 }, toleranceMet: true });
  });

  test("writes the fields of a new scenario, and verify reports their true error", async () => {
    await command("predict", rom, { set: { D: "1.1" }, out: file("out") });
    const { shape, values } = decodeNpy(readFileSync(file("out/predicted-head.npy")));
    expect(shape).toEqual([TIMES.length, NODES]);
    const truth = TIMES.map((time) => nodes.map((node) => exact(1.1, time, node)));
    const rmse = truth.map((row, t) => Math.hypot(...row.map((h, n) => h - values[t * NODES + n])) / Math.sqrt(NODES));
    const nrmse = Math.max(...rmse) / (Math.max(...truth.flat()) - Math.min(...truth.flat()));
    expect(nrmse).toBeLessThan(1e-2);
    expect(readFileSync(file("out/predicted-final.csv"), "utf8")).toMatch(/^x,head\n0,100\n0\.5,/);

    // As pandas writes it, with a row per snapshot in both tables.
    const further = described("further", [1.1], {
      table: file("long.csv", csv([["time", "D"], ...TIMES.map((time) => [time, 1.1])])),
      times: undefined,
      fields: { head: file("head.csv", csv([["", ...nodes], ...truth.map((row, t) => [t, ...row])])) },
    });
    const { json } = await command("verify", rom, { snapshots: further });
    expect(json.errors.head.nrmse).toBeCloseTo(nrmse, 10);
  });

  test("fails verification on snapshots of another process", async () => {
    const other = described("other", [1], {
      fields: {
        head: file(
          "o.npy",
          npy([6, NODES], (t, n) => exact(9, TIMES[t], n)),
        ),
      },
    });
    expect((await command("verify", rom, { snapshots: other })).shortfall).toContain("1 of 1 run missed");
  });

  test("doubts what lies outside its ranges or times", async () => {
    const { json } = await command("predict", rom, {
      scenarios: file("s.csv", "D (M2/day),time\n1,0.3\n5,0.3\n1.5,4\n"),
    });
    expect(json.scenarios.map(({ note }) => note?.slice(0, 19))).toEqual([
      undefined,
      "D = 5 is outside th",
      "time = 4 is outside",
    ]);
  });

  test.each([
    ["predict", { set: { K: "1" } }, 'not trained on a parameter "K"'],
    ["predict", { set: { D: "-1" } }, "no logarithm"],
    ["predict", { scenarios: file("unit.csv", "D (m2/s)\n1\n") }, "trained in m2/d"],
    ["predict", { fallback: true }, "no model to run"],
    ["verify", {}, "--snapshots FILE.yaml"],
  ])("%s refuses %j", async (name, flags, cause) => {
    await expect(command(name, rom, flags)).rejects.toThrow(cause);
  });
});

const head = (shape, at = () => 1) => ({ fields: { head: file("bad-head.npy", npy(shape, at)) } });
test.each([
  [() => described("bad", [1, 2]), /2 runs cannot both train and check/],
  [() => described("bad", [1, "n/a", 3]), /bad\.csv:3: .* is not a number\n {2}Write a number there/],
  [() => described("bad", [1, 2, 0]), /bad\.csv:4: column 2 \(D\): 0 has no logarithm/],
  [() => described("bad", [1, 2, 3], {}, {}), /bad\.csv:3: .* as line 2\n {2}If D tells them apart/],
  [() => described("bad", [1, 2, 3], head([NODES, 18])), /Transpose it/],
  [() => described("bad", [1, 2, 3], head([6, 3, NODES])), /Order its axes/],
  [
    () =>
      described(
        "bad",
        [1, 2, 3],
        head([3, 6, NODES], (r, t, n) => (r * t * n === 200 ? 1e30 : n)),
      ),
    /\[2, 5, 20\] is 1e30/,
  ],
  [() => described("bad", [1, 2, 3], { fields: { "../h": "h.npy" } }), /bad\.yaml:\d+:\d+: .*could not be named/],
  [() => described("bad", [1, 2, 3], { table: "none.csv" }), /snapshots\.table: cannot read none\.csv/],
  [() => described("bad", [1, 2, 3], { times: undefined, time: TIMES }), /Did you mean "times"/],
])("check locates a fault: %#", async (written, message) => {
  const error = await command("check", written()).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
