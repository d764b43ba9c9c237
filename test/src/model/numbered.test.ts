import { describe, expect, it } from "vitest";
import { simulate } from "../../../src/index.js";
import { modelFrom } from "../../support/models.js";

// Two unit squares side by side. The nodes are not in the order of a box.
const TABLES = {
  "nodes.csv": "node,x,z,start\n2,0,1,1\n1,2,0,2\n3,1,0,3\n4,1,1,4\n5,0,0,5\n6,2,1,6\n",
  "elements.csv": "element,node1,node2,node3,node4,K\n1,5,3,4,2,1\n2,3,1,6,4,3\n",
};
const [LEFT, RIGHT] = [{ nodes: [2, 5] }, { nodes: [1, 6] }];
const STRIP = {
  physics: "flow",
  mesh: { nodes: "nodes.csv", elements: "elements.csv" },
  materials: [{ conductivity: { file: "elements.csv", column: "K" } }],
  boundaries: [
    { where: LEFT, head: 4 },
    { where: RIGHT, head: 0 },
  ],
  time: "steady",
};

const run = async (changes, files = {}) => simulate(await modelFrom({ ...STRIP, ...changes }, { ...TABLES, ...files }));
const rounded = (values) => Array.from(values, (value: number) => Number(value.toFixed(6)) + 0);
const fedBy = (left) => ({ boundaries: [{ where: LEFT, ...left }, STRIP.boundaries[1]] });

describe("a mesh of tables", () => {
  it("keeps the nodes' numbers, and takes values element by element", async () => {
    const { coordinates, fields } = await run({});
    expect([...coordinates.x]).toEqual([2, 0, 1, 1, 0, 2]);
    expect(rounded(fields.head)).toEqual([0, 4, 1, 1, 4, 0]);
  });

  it("scales a table by its factor, and a section by its thickness", async () => {
    const { fields } = await run({
      parameters: { f: 2 },
      materials: [{ conductivity: { file: "elements.csv", column: "K", factor: "f" }, thickness: 2 }],
      ...fedBy({ inflow: 12 }),
    });
    expect(fields.head[1]).toBeCloseTo(4, 8);
  });

  it("gives each node its own inflow, from time to time", async () => {
    const { times, observations } = await run(
      {
        ...fedBy({ perNode: true, inflow: { file: "rates.csv" } }),
        time: { times: [1, 4] },
        observations: [{ name: "h", at: [0, 0.5] }],
      },
      { "rates.csv": "node,time,rate\n2,0,1.5\n5,0,1.5\n2,2,3\n5,2,3\n" },
    );
    expect([...times]).toEqual([1, 2, 4]);
    expect(rounded(observations.h)).toEqual([4, 4, 8]);
  });

  it("reads and observes pressures", async () => {
    const { fields, observations } = await run({
      fluid: { density: 1000, densitySlope: 0, gravity: 10 },
      ...fedBy({ pressure: "1e4 * (4 - z)" }),
      observations: [{ name: "p", field: "pressure", at: [1, 0.25] }],
    });
    expect(fields.head[2]).toBeCloseTo(1, 8);
    expect(observations.p[0]).toBeCloseTo(7500, 4);
  });

  // The strip takes 0.75·h.
  it.each([
    ["between its points", { head: 0, inflow: 7 }, { head: 7, inflow: 0 }, 4],
    ["beyond them", { head: 0, inflow: 7 }, { head: 1, inflow: 6 }, 4],
    ["at its upper limit", { head: 0, inflow: 7 }, { head: 1, inflow: 6, conductance: 0 }, 8],
    ["at its lower limit", { head: 5, inflow: 1.5, conductance: 0 }, { head: 6, inflow: 0 }, 2],
  ])("follows a flow curve %s", async (_, low, high, head) => {
    expect((await run(fedBy({ flowCurve: { low, high } }))).fields.head[1]).toBeCloseTo(head, 6);
  });

  it.each([
    [{ boundaries: [{ where: { nodes: [7] }, head: 1 }] }, {}, /there is no node 7/],
    [{}, { "elements.csv": "node1,node2,node3,node4,K\n5,3,4,2,1\n3,6,1,4,3\n" }, /elements.csv.*3.*twisted/],
    [{}, { "elements.csv": "node1,node2,node3,node4,K\n5,3,4,2,1\n" }, /node 1 is in no element/],
    [fedBy({ head: { file: "h.csv" } }), { "h.csv": "node,head\n2,1\n" }, /no row for node 5/],
    [fedBy({ pressure: 1 }), {}, /needs the fluid's density and gravity/],
    [{ time: { times: [2, 1] } }, {}, /1 is not after 2/],
    [{ time: { times: [1], end: 2 } }, {}, /times and end exclude each other/],
    [{ time: { end: 2 } }, {}, /time.step: is missing/],
  ])("refuses %j", async (changes, files, message) => {
    await expect(run(changes, files)).rejects.toThrow(message);
  });
});
