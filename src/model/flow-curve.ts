import type { CurvePoint, Leak } from "../../fullorder/aquifer.js";
import { constant } from "../../fullorder/forcing.js";
import type { LeakSetting } from "./leaks.js";
import { NOT_NEGATIVE } from "./limits.js";
import type { BoundaryEntry } from "./schema.js";
import { DIMENSIONS } from "./units.js";
import { sharesOf } from "./where.js";

type Entry = NonNullable<BoundaryEntry["flowCurve"]>;

export function readFlowCurve(setting: LeakSetting, entry: Entry): Leak | undefined {
  const { reader, support } = setting;
  const path = [...setting.path, "flowCurve"];
  if (reader.source.isFaulty(path)) return undefined;
  const point = (end: "low" | "high"): CurvePoint => {
    const { head, inflow, conductance } = entry[end];
    return {
      head: setting.read([...path, end, "head"], head, { dimension: DIMENSIONS.length }),
      inflow: setting.read([...path, end, "inflow"], inflow, { dimension: DIMENSIONS.volumeRate }),
      conductance:
        conductance === undefined
          ? undefined
          : setting.read([...path, end, "conductance"], conductance, {
              dimension: DIMENSIONS.areaRate,
              limit: NOT_NEGATIVE,
            }),
    };
  };
  const [low, high] = [point("low"), point("high")];
  const isOutOfOrder = (x: number, y: number, z: number, time: number): boolean =>
    low.head.at(x, y, z, time) >= high.head.at(x, y, z, time) ||
    low.inflow.at(x, y, z, time) < high.inflow.at(x, y, z, time);
  const times = [...reader.checkedTimes, ...reader.jumps];
  if (!reader.source.isFaulty(path) && setting.points.some((at) => times.some((time) => isOutOfOrder(...at, time))))
    reader.source.reject(path, "its points are out of order", "Give low the lower head, and no less inflow than high.");

  const [key, other] = (["leaving", "leavingOffset"] as const).filter((each) => entry[each] !== undefined);
  if (other) reader.source.reject([...path, other], `${key} and ${other} exclude each other`, "Keep one.");
  const leaving = key && {
    own: Number(key === "leavingOffset"),
    added: setting.read([...path, key], entry[key] ?? 0, {}),
  };
  return {
    kind: "flowCurve",
    sites: support.sites,
    weights: sharesOf(support),
    conductance: constant(1),
    low,
    high,
    leaving,
  };
}
