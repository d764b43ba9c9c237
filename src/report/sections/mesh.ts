import { extent } from "../../../fullorder/mesh/mesh.js";
import { embedJson, html, type Markup } from "../html.js";
import { packIndices, quantise } from "../packing.js";
import type { MeshPayload, ViewPayload } from "../payload.js";
import type { Range } from "../range.js";
import { landmarksOn } from "../views/marks.js";
import type { MapData, View } from "../views/views.js";

const COORDINATE_BITS = 22;

/** The views are stored once for all the maps in a report. */
export function meshData(data: MapData, views: readonly View[]): Markup {
  const packView = (view: View): ViewPayload => {
    const { kind, slice, x, y } = view;
    // A horizontal slice may cross only a part of a dipping aquifer, and is drawn within the whole.
    const [across, up] = kind === "level" ? [data.mesh.x, data.mesh.y] : [x, y];
    const ranges: [Range, Range] = [[...extent(across)], [...extent(up)]];
    return {
      kind,
      axes: slice.axes,
      ranges,
      x: quantise(x, COORDINATE_BITS),
      y: quantise(y, COORDINATE_BITS),
      triangles: packIndices(slice.triangles),
      landmarks: landmarksOn(view, views, data),
    };
  };
  const payload: MeshPayload = { lengthUnit: data.lengthUnit, views: views.map(packView) };
  return html`<div id="mesh-data" hidden>${embedJson(payload)}</div>`;
}
