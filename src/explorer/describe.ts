import { extent } from "../../fullorder/mesh/mesh.js";
import { type Excursions, OscillationMonitor } from "../../fullorder/oscillation-monitor.js";
import { spreadSteps } from "../../numerics/solve/steps.js";
import type { Engine, Trajectory } from "../browser/engine.js";
import { fileStem } from "../model/definition.js";
import type { Setup } from "../model/setup.js";
import { settingName } from "../model/source.js";
import { DIMENSIONS, unitLabel } from "../model/units.js";
import { mapDataOf } from "../report/collect/map-data.js";
import { fieldUnits, labelOf, parameterUnitOf, timeUnitOf } from "../report/collect/written-units.js";
import { concentrationFirst } from "../report/findings.js";
import { finiteRange, type Range } from "../report/range.js";
import { chooseCuts } from "../report/slicing/placement.js";
import { type FieldScale, fieldScale } from "../report/views/frames.js";
import { sampleViews, screenMiddle, viewsOf } from "../report/views/views.js";
import { forecastWarnings } from "../studies/doubts.js";
import type { Dial, Outline } from "./outline.js";
import { surveyedFields } from "./survey.js";

const BOUNDED_TIMES = 40;

export function outlineOf(engine: Engine, surveyed: readonly Trajectory[]): Outline {
  const { trained, frames } = engine;
  const { setup } = trained;
  const { units } = setup;
  return {
    title: setup.name,
    stem: fileStem(setup.definition.file),
    dials: dialsOf(setup),
    fields: scalesOf(engine, surveyed),
    gauges: setup.observations.map(({ name, label, dimension }, index) => ({
      name,
      label,
      unit: unitLabel(units, dimension),
      reach: finiteRange(surveyed.map(({ observations }) => observations[index])),
    })),
    clock: {
      ...timeUnitOf(setup),
      steps: frames,
      times: frames.map((step) => engine.timeOf(step)),
      isSteady: setup.schedule.scheme === "steady",
      trainedUntil: forecastWarnings(trained).length > 0 ? trained.until : undefined,
    },
    lengthUnit: units.length ?? "",
    fluxUnit: unitLabel(units, DIMENSIONS.velocity),
    volume: volumeOf(setup),
    tolerance: setup.reduction.tolerance,
  };
}

function dialsOf(setup: Setup): Dial[] {
  return setup.varied.map((ranged) => {
    const { name } = ranged;
    const field = setup.parameterFields.find(({ names }) => names.includes(name));
    return {
      ...ranged,
      ...parameterUnitOf(setup, name),
      label: labelOf(setup, name),
      value: Number(setup.parameters.find((parameter) => parameter.name === name)?.value),
      group: field && `${field.kind === "pilotPoints" ? "Pilot points" : "Terms"} of ${settingName(field.path)}`,
    };
  });
}

/** One scale for each field, in all scenarios and at all times: a slider must change the colours, and not the key. */
function scalesOf(engine: Engine, surveyed: readonly Trajectory[]): FieldScale[] {
  const { setup } = engine.trained;
  const views = viewsOf(mapDataOf(setup));
  const frames = surveyedFields(engine, surveyed);
  const carried = setup.model.problem.fields[setup.model.unknowns.fields.indexOf("concentration")]?.name;
  const scales = Object.entries(fieldUnits(setup)).map(([name, unit]) => {
    const reduced = frames.map((fields) => fields[name]);
    const bounds = name === carried ? boundsOf(engine, surveyed) : undefined;
    const sampled = reduced.map((values) => sampleViews(views, values));
    return fieldScale({ name, unit, reduced, bounds }, views, sampled);
  });
  return concentrationFirst(scales, ({ name }) => name);
}

/** The range of what the water carries in, or holds at first. A slider or the time may change it. */
function boundsOf(engine: Engine, surveyed: readonly Trajectory[]): Excursions | undefined {
  const { model, schedule, scenario } = engine.trained.setup;
  const all = surveyed.flatMap(({ values }) => {
    scenario.select(values);
    const monitor = new OscillationMonitor(model);
    for (const step of spreadSteps(schedule.times.length, BOUNDED_TIMES))
      monitor.addStep(model.problem.initial, schedule.times[step]);
    return monitor.excursions() ?? [];
  });
  const range = finiteRange(all.map(({ minimum, maximum }) => [minimum, maximum]));
  return range && { minimum: range[0], maximum: range[1], undershoot: 0, overshoot: 0 };
}

function volumeOf(setup: Setup): Outline["volume"] {
  const { mesh, wells } = mapDataOf(setup);
  if (mesh.geometry !== "volume") return undefined;
  const [x, y, z] = Object.values(chooseCuts(mesh, wells.map(screenMiddle))).map(({ plane: { normal, at } }) => ({
    range: [...extent(mesh[normal])] as Range,
    at,
  }));
  return { x, y, z };
}
