import { indexLists } from "../../../numerics/index-lists.js";
import type { PlacedBoundary } from "../../model/boundaries.js";
import type { Setup } from "../../model/setup.js";
import type { ReportBoundary } from "../data.js";
import type { MapData } from "../views/views.js";

export function mapDataOf(setup: Setup): MapData {
  const { mesh } = setup.site;
  return {
    mesh,
    lengthUnit: setup.units.length ?? "",
    boundaries: setup.boundaries.map((boundary) => boundaryOf(setup, boundary)),
    wells: setup.model.aquifer.wells.map(({ name, at, screen }) => ({
      name,
      at,
      screen: mesh.geometry === "plan" ? undefined : screen,
    })),
    observations: setup.observations,
  };
}

function boundaryOf({ site: { mesh } }: Setup, { name, selection, support, barrier }: PlacedBoundary): ReportBoundary {
  const lines = barrier?.lines ?? selection.lines;
  const nodes = lines || (support?.pieces.length && support.kind !== "points") ? new Int32Array() : selection.nodes();
  const isAreal = mesh.geometry === "plan" && support?.kind === "surface";
  const chosen = new Set(nodes);
  const faces = support
    ? support.pieces
    : selection.outline().filter((face) => face.nodes.every((node) => chosen.has(node)));
  const hasFaces = !lines && !isAreal && support?.kind !== "points";
  return {
    name,
    lines,
    nodes,
    faces: indexLists(hasFaces ? faces.map((face) => face.nodes) : []),
    cells: Int32Array.from(isAreal ? support.pieces : [], ({ cell }) => cell),
  };
}
