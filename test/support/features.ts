// Parts of a model file for a 2 × 1 × 1 box whose heads are near 1.2, in a section or a volume.

const SWING = "sin(2 * pi * t)";

/** Each reverses or switches within a run of length 1, once the sea's head swings by 0.3. */
export const BOUNDARY_KINDS = {
  head: { where: "left", head: "1.25 + 0.05 * z" },
  seaLevel: { where: "left", seaLevel: `1.2 - 0.1 * ${SWING}` },
  inflow: { where: "left", inflow: `0.1 * ${SWING}` },
  flux: { where: "bottom", flux: "0.05 * cos(4 * t + x)" },
  recharge: { recharge: `0.02 + 0.05 * ${SWING}` },
  generalHead: { where: "bottom", generalHead: { head: 1.25, elevation: -0.5, resistance: 2 } },
  seaBed: { where: { side: "top", x: [1, 2] }, generalHead: { seaLevel: `1.2 + 0.1 * t`, resistance: 2 } },
  river: { where: { side: "top", x: [0, 1] }, river: { stage: 1.3, bottom: 1.2, conductance: 0.5 } },
  drain: { where: { side: "top", x: [0.5, 1.5] }, drain: { elevation: 1.2, conductance: 0.5 } },
  evapotranspiration: { evapotranspiration: { rate: 0.05, surface: 1.3, depth: 0.2 } },
};

export const wellKinds = (isSolid: boolean) => {
  const bore = (x: number) => ({ at: isSolid ? [x, 0.45] : x, radius: 0.005 });
  return {
    pumping: { ...bore(0.8), screen: [0.1, 0.9], pumping: 0.05 },
    injecting: { ...bore(1.1), screen: [0.2, 0.5], pumping: -0.05, skin: 2 },
    reversing: { ...bore(0.6), pumping: `0.05 * ${SWING}` },
    idle: { ...bore(1.3) },
  };
};

export const wall = (isSolid: boolean) => ({
  name: "wall",
  where: isSolid
    ? {
        line: [
          [1.27, 0],
          [1.27, 1],
        ],
        z: [0, 0.6],
      }
    : {
        line: [
          [1.27, 0],
          [1.27, 0.6],
        ],
      },
  barrier: { conductivity: 0.01, thickness: 0.02 },
});

export const tidalBox = (isNonlinear: boolean) => ({
  physics: "variable-density",
  fluid: { density: 1, densitySlope: 0.1, ...(isNonlinear && { viscosity: 1, viscositySlope: 0.3 }) },
  materials: [
    {
      conductivity: "2 + x",
      anisotropy: 2,
      porosity: 0.25,
      diffusion: 0.3,
      specificStorage: 0.05,
      ...(isNonlinear && { dispersivity: { longitudinal: 0.1, transverse: 0.03, vertical: 0.01 } }),
    },
  ],
  boundaries: [{ name: "sea", where: "right", seaLevel: `1.2 + 0.3 * ${SWING}`, concentration: 1 }],
  initial: { head: 1.2, concentration: "0.4 * x" },
  time: { end: 1, step: 0.1 },
  solver: { stabilization: isNonlinear },
});

export const named = (kinds: Record<string, object>, concentration: number) =>
  Object.entries(kinds).map(([name, entry]) => ({ name, ...entry, concentration }));

export function everyFeature(isSolid: boolean, isNonlinear: boolean, entering = 0.3) {
  const base = tidalBox(isNonlinear);
  return {
    ...base,
    boundaries: [...base.boundaries, ...named(BOUNDARY_KINDS, entering), wall(isSolid)],
    wells: named(wellKinds(isSolid), entering),
  };
}
