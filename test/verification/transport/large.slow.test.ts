import { expect, test, vi } from "vitest";
import { Krylov } from "../../../numerics/krylov/krylov.js";
import { simulate } from "../../../src/index.js";
import { dataset } from "../../support/flows.js";
import { distance } from "../../support/measures.js";
import { modelFrom } from "../../support/models.js";

const henry = (box, width) => ({
  ...dataset("henry"),
  mesh: { box },
  parameters: { K: 864, Q: 2.851 * width },
  time: { end: "4 min", step: "2 min" },
  observations: [],
  reduction: undefined,
});

test.each([
  ["multigrid", undefined],
  ["factors, after multigrid has stalled", 1],
  ["factors, after multigrid has broken down", Number.NaN],
])("a wedge in a large volume, solved by %s, is that of its section", async (_, shareLeft) => {
  const solve = vi.spyOn(Krylov.prototype, "solve");
  if (shareLeft !== undefined) solve.mockReturnValue(shareLeft);
  const [x, z] = [
    [0, 2],
    [0, 1],
  ];
  const section = await simulate(await modelFrom(henry({ x, z, cells: [24, 24], element: "quadrilateral" }, 1)));
  const volume = await simulate(await modelFrom(henry({ x, y: [0, 1.5], z, cells: [24, 24, 24] }, 1.5)));
  expect(solve).toHaveBeenCalled();
  solve.mockRestore();
  const extruded = volume.fields.concentration.map(
    (_, node) => section.fields.concentration[(node % 25) + 25 * Math.floor(node / 625)],
  );
  expect(distance(volume.fields.concentration, extruded)).toBeLessThan(1e-6);
});
