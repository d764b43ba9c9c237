import { greatest } from "d3-array";
import type { Deck, DeckElement, DeckNode, Remarks } from "../formats/sutra/deck.js";
import { counted } from "../wording.js";
import { regionSettings } from "./curves.js";
import type { Frame } from "./frame.js";
import type { Setting, SideTable } from "./tables.js";
import { aboveZero, type Water } from "./water.js";

export const CONDUCTIVITY_FACTOR = "conductivityFactor";
const TURNS = ["angle", "dip", "roll"];
// What stands for a permeability of 0, as a share of the largest; and for a porosity of 0.
const [TIGHT, SOLID] = [1e-12, 1e-9];

/** What each part of the translation works from. */
export interface Translation {
  readonly deck: Deck;
  readonly frame: Frame;
  readonly water: Water;
  readonly remarks: Remarks;
  readonly nodeTable: SideTable;
  readonly elementTable: SideTable;
}

/** One material with all that is given by node or by element, and one for each region that has curves of its own. */
export function materialsOf(translation: Translation): object[] {
  const { deck, water, remarks, elementTable } = translation;
  const { regions, elements, nodes, incidences } = deck;
  const turns = turnsOf(translation);
  const aquifer = {
    name: "aquifer",
    ...conductivityOf(translation, turns),
    ...nodalSettings(translation),
    dispersivity: dispersivityOf(translation, turns),
    ...(water.isHeat && {
      solidThermalConductivity: elementTable.setting(
        "solidThermalConductivity",
        elements.map((each) => aboveZero(each.thermalConductivity[0])),
      ),
      airThermalConductivity: elementTable.unlessZero(
        "airThermalConductivity",
        elements.map((each) => each.thermalConductivity[1]),
      ),
    }),
  };
  const used = regions.length === 1 ? [1] : [...new Set(elements.map(({ region }) => region))].sort((a, b) => a - b);
  const settings = used.map((region) => regionSettings(deck, regions[region - 1], water, remarks));
  if (used.length === 1) return [{ ...aquifer, ...settings[0] }];
  const odd = elements.filter(({ region }, index) => {
    const theirs = incidences[index].corners.map((corner) => nodes[corner].region);
    return !theirs.includes(region);
  });
  if (odd.length > 0)
    remarks.note(
      odd[0].origin,
      `${counted(odd.length, "element")} share a region with none of their nodes, and only the elements' regions count here`,
      `Check the column "region" of ${elementTable.file}.`,
    );
  elementTable.setting(
    "region",
    elements.map(({ region }) => region),
  );
  const where = (region: number): object => ({ elements: { file: elementTable.file, rows: { region } } });
  return [
    aquifer,
    ...used.map((region, index) => ({ name: `region ${region}`, where: where(region), ...settings[index] })),
  ];
}

/** Only those that are not all 0. */
function turnsOf({ deck: { elements }, frame, elementTable }: Translation): () => Record<string, Setting> {
  const turned = elements.map(({ angles }) => frame.turns(angles));
  return () =>
    Object.fromEntries(
      turned[0].flatMap((_, k) => {
        const setting = elementTable.unlessZero(
          TURNS[k],
          turned.map((angles) => angles[k]),
        );
        return setting === undefined ? [] : [[TURNS[k], setting]];
      }),
    );
}

function isAlike(elements: readonly DeckElement[], of: (element: DeckElement) => readonly number[]): boolean {
  return elements.every((element) => of(element).every((value) => value === of(element)[0]));
}

/** K = k·ρ·g/μ */
function conductivityOf(
  { deck: { elements }, frame, water, remarks, elementTable }: Translation,
  turns: () => object,
): object {
  const [largest] = greatest(elements, ({ permeability }) => permeability[0])?.permeability ?? [];
  const closed = elements.find(({ permeability }) => permeability.includes(0));
  if (closed)
    remarks.note(
      closed.origin,
      `a permeability of 0 becomes ${TIGHT} of the largest`,
      "The heads there then stay defined.",
    );
  const along = (axis: number): number[] =>
    elements.map(({ permeability }) => ((permeability[axis] || TIGHT * largest) * water.weight) / water.viscosity);
  const scalar = (): Setting => elementTable.setting("conductivity", along(0), CONDUCTIVITY_FACTOR);
  if (isAlike(elements, ({ permeability }) => permeability)) return { conductivity: scalar() };
  const last = frame.axes.length - 1;
  const isLevel = frame.axes[last] === "z" && isAlike(elements, ({ permeability }) => permeability.slice(0, last));
  const tilts = Object.keys(turns()).filter((turn) => last === 1 || turn !== "angle");
  if (isLevel && tilts.length === 0) {
    const vertical = along(last);
    return {
      conductivity: scalar(),
      anisotropy: elementTable.setting(
        "anisotropy",
        along(0).map((value, i) => value / vertical[i]),
      ),
    };
  }
  const components = frame.axes.map((axis, k) => [
    axis,
    elementTable.setting(`conductivity ${k + 1}`, along(k), CONDUCTIVITY_FACTOR),
  ]);
  return { conductivity: { ...Object.fromEntries(components), ...turns() } };
}

function dispersivityOf({ deck: { elements }, frame, elementTable }: Translation, turns: () => object): object {
  const kinds = (["longitudinal", "transverse"] as const).map((kind) => {
    const along = (column: string, axis: number): Setting =>
      elementTable.setting(
        column,
        elements.map((element) => element[kind][axis]),
      );
    const isByAxis = !isAlike(elements, (element) => element[kind]);
    const setting = isByAxis
      ? Object.fromEntries(frame.axes.map((axis, k) => [axis, along(`${kind} ${k + 1}`, k)]))
      : along(kind, 0);
    return { kind, setting, isByAxis };
  });
  return {
    ...Object.fromEntries(kinds.map(({ kind, setting }) => [kind, setting])),
    ...(kinds.some(({ isByAxis }) => isByAxis) && turns()),
  };
}

/** Our balance of solute is SUTRA's over ρ, and our rates of decay are its first-order production, negated. */
function nodalSettings({ deck, frame, water, nodeTable }: Translation): object {
  const { nodes, fluid, controls, regions } = deck;
  const { isHeat, density, weight } = water;
  const given = (column: string, of: (node: DeckNode) => number): Setting | undefined =>
    nodeTable.unlessZero(
      column,
      nodes.map((node) => of(node) || 0),
    );
  const storage = ({ porosity, matrix }: DeckNode): number =>
    weight * ((1 - porosity) * matrix.compressibility + porosity * fluid.compressibility);
  const solidProduction = given("solidProduction", ({ matrix }) => matrix.production[1] / (isHeat ? 1 : density));
  const sorbs = regions.some(({ sorption }) => sorption && sorption.name !== "NONE");
  const decay = isHeat ? undefined : given("decay", ({ matrix }) => -matrix.production[2]);
  return {
    thickness:
      controls.dimension === 2 && !frame.isAxisymmetric
        ? nodeTable.setting(
            "thickness",
            nodes.map(({ z }) => z),
          )
        : undefined,
    porosity: given("porosity", ({ porosity }) => porosity || SOLID),
    specificStorage: controls.isFlowSteady ? undefined : given("specificStorage", storage),
    diffusion: isHeat ? undefined : fluid.diffusivity,
    solidDensity:
      isHeat || sorbs || solidProduction ? given("solidDensity", ({ matrix }) => aboveZero(matrix.density)) : undefined,
    solidSpecificHeat: isHeat ? given("solidSpecificHeat", ({ matrix }) => aboveZero(matrix.specificHeat)) : undefined,
    production: given("production", ({ matrix }) => matrix.production[0] * (isHeat ? density : 1)),
    solidProduction,
    decay,
    sorbedDecay: sorbs ? (given("sorbedDecay", ({ matrix }) => -matrix.production[3]) ?? (decay && 0)) : undefined,
  };
}
