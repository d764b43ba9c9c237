// Small models with every kind of exchange of a lake, and of a sharp interface.
import { tidalBox } from "./features.js";

export function busyLakes() {
  const base = tidalBox(false);
  const weather = { rain: 0.02, evaporation: "0.05 + 0.01 * t" };
  const lagoon = {
    ...weather,
    level: 1.3,
    concentration: 0.8,
    saturation: 2,
    stageVolume: {
      points: [
        [1, 0],
        [1.2, 0.05],
        [2, 0.7],
      ],
    },
    resistance: 3,
    inflow: 0.01,
    inflowConcentration: 0.1,
    inlet: { seaLevel: 1.5, concentration: 1, conductance: 0.3, sill: 1.1 },
    outlet: { elevation: 1.15, conductance: 0.2 },
  };
  const pan = {
    ...weather,
    level: 1.15,
    area: 0.3,
    conductance: 0.4,
    concentration: 0.5,
    saturation: 0.5,
    inflow: -0.01,
  };
  return {
    ...base,
    mesh: { box: { x: [0, 2], z: [0, 1], cells: [8, 3] } },
    boundaries: [
      ...base.boundaries,
      { name: "lagoon", where: { side: "top", x: [1, 1.75] }, lake: lagoon },
      { name: "pan", where: { side: "top", x: [0, 0.5] }, lake: pan },
    ],
  };
}

export const busyInterface = (unconfined: boolean) => ({
  physics: "sharp-interface",
  fluid: { density: 1, seaDensity: 1.1, transitionWidth: 0.05 },
  mesh: { box: { x: [0, 2], y: [0, 1], cells: [6, 3] } },
  materials: [
    { conductivity: "2 + x", porosity: 0.25, specificStorage: 0.01, bottom: "-1 - 0.1 * y", top: 0.3, unconfined },
  ],
  boundaries: [
    { where: "left", seaLevel: "0.05 * t" },
    { where: "right", inflow: 0.1 },
    { where: "back", generalHead: { seaLevel: 0.1, conductance: 0.3 } },
    { where: "front", drain: { elevation: 0.2, conductance: 0.5 } },
    { recharge: 0.01 },
    { evapotranspiration: { rate: 0.02, surface: 0.4, depth: 0.5 } },
  ],
  wells: [{ name: "well", at: [1.1, 0.45], radius: 0.005, screen: [-0.9, -0.1], pumping: 0.05 }],
  initial: { head: "0.1 + 0.15 * x", interface: "-0.3 - 0.3 * x" },
  time: { end: 1, step: 0.1 },
});

export const galerkinPlume = () => ({
  ...tidalBox(false),
  discretization: "galerkin",
  fluid: { density: 1, densitySlope: 0 },
  mesh: { box: { x: [0, 2], z: [0, 1], cells: [4, 3], element: "quadrilateral" } },
  materials: [{ conductivity: "2 + x", porosity: 0.25, dispersivity: { longitudinal: 0.1, transverse: 0.03 } }],
});
