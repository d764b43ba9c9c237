import { describe, expect, it } from "vitest";
import { FiniteElements } from "../../fullorder/grid/finite-elements.js";
import { collect } from "../../fullorder/grid/grid.js";
import { cellMeasures, orientCells } from "../../fullorder/mesh/elements.js";
import { type Region, RegionSelector } from "../../fullorder/mesh/regions.js";
import { distorted, rectangle } from "../support/aquifers.js";
import { sum } from "../support/measures.js";

describe("linear elements", () => {
  it("share out a distorted mesh's area and its first moment", () => {
    const mesh = distorted(3, 2, 7, 5);
    const grid = new FiniteElements(mesh);
    const areas = grid.lump(grid.measures.map(() => 1));
    expect(sum(areas)).toBeCloseTo(6, 12);
    expect(sum(areas.map((area, node) => area * mesh.x[node]))).toBeCloseTo(9, 12);
  });

  it("turn a clockwise triangle, and name a flat one", () => {
    const mesh = rectangle(1, 1, 1, 1);
    mesh.cells.indices.subarray(3).reverse();
    expect(orientCells(mesh)).toEqual([]);
    expect([...cellMeasures(mesh)]).toEqual([0.5, 0.5]);
    mesh.z[2] = 0;
    expect(orientCells(mesh)).toEqual([1]);
  });
});

describe("regions", () => {
  // 8  9 10 11
  // 4  5  6  7
  // 0  1  2  3
  const regions = new RegionSelector(rectangle(0.3, 2, 3, 2));
  const polygon = [
    [
      [0, 0],
      [0.2, 0],
      [0, 2],
    ],
  ] as const;

  it.each<[Region, number[]]>([
    [{ name: "left" }, [0, 4, 8]],
    [{ name: "right" }, [3, 7, 11]],
    [{ name: "bottom" }, [0, 1, 2, 3]],
    [{ name: "top", x: [0.1, 0.2] }, [9, 10]],
    [{ name: "outline", z: [1, 1] }, [4, 7]],
    [{ x: [0.05, 0.25], z: [0.5, 3] }, [5, 6, 9, 10]],
    [{ polygon }, [0, 1, 2, 4, 5, 8]],
    [{ x: [1, 2] }, []],
  ])("pick the nodes of %j", (region, nodes) => {
    expect([...regions.nodes(region)]).toEqual(nodes);
  });

  it.each<[Region, number[]]>([
    [{ x: [0.1, 0.2] }, [2, 3, 8, 9]],
    [{ name: "top", x: [0.2, 0.3] }, [10, 11]],
    [{ polygon, x: [0, 0.1], z: [0, 1] }, [0, 1]],
  ])("pick the triangles of %j", (region, triangles) => {
    expect([...regions.cells(region)]).toEqual(triangles);
  });

  it.each<[Region, number, number]>([
    [{ name: "top", x: [0.33, 1.13] }, 0.8, 0.73],
    [{ name: "right", z: [0.51, 0.52] }, 0.01, 2],
    [{ name: "outline" }, 6, 1],
    [{ x: [1.5, 3] }, 2, 1.875],
  ])("measure the stretch %j and its centre, wherever the nodes lie", (region, length, centre) => {
    const mesh = distorted(2, 1, 9, 5);
    const { sites: nodes, weights: lengths } = collect((add) => {
      for (const piece of new RegionSelector(mesh).faces(region)) new FiniteElements(mesh).share(piece, add);
    });
    expect(sum(lengths)).toBeCloseTo(length, 12);
    expect(sum(lengths.map((share, i) => share * mesh.x[nodes[i]])) / length).toBeCloseTo(centre, 12);
  });
});
