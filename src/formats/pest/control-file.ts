// The control file, as in chapter 4 of the PEST++ manual (5.2.22). It keeps to what PEST itself reads too.
const TERMS_PER_LINE = 3;

export interface ParameterGroup {
  readonly name: string;
  /** The step of a finite difference: a share of the value, or an amount. */
  readonly increment: readonly [kind: "relative" | "absolute", size: number];
}

/** The model is given PEST's value plus `offset`. */
export interface PestParameter {
  readonly name: string;
  readonly group: string;
  readonly isLogarithmic: boolean;
  readonly value: number;
  readonly bounds: readonly [number, number];
  readonly offset: number;
}

export interface PestObservation {
  readonly name: string;
  readonly group: string;
  readonly value: number;
  readonly weight: number;
}

/** Σ factor · parameter = value, with the logarithm to base 10 of a parameter that is logarithmic. */
export interface PriorEquation extends PestObservation {
  readonly terms: readonly (readonly [factor: number, parameter: PestParameter])[];
}

export interface PestProblem {
  readonly groups: readonly ParameterGroup[];
  readonly parameters: readonly PestParameter[];
  readonly observations: readonly PestObservation[];
  readonly equations: readonly PriorEquation[];
}

export interface ModelInterface {
  readonly command: string;
  readonly template: string;
  readonly input: string;
  readonly instructions: string;
  readonly output: string;
}

/** Twelve digits hide the round-off of a change of units, and leave room in the 23 characters that PEST reads. */
function number(value: number): string {
  const text = String(Number(value.toPrecision(12)));
  const compact = text.length > 14 ? Number(text).toExponential() : text;
  return compact.includes(".") ? compact : compact.replace(/(?=e|$)/, ".0");
}

function table(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join(" ")
      .trimEnd(),
  );
}

function equationLines({ name, terms, value, weight, group }: PriorEquation): string[] {
  const written = terms.map(([factor, parameter], index) => {
    const size = index === 0 ? number(factor) : `${factor < 0 ? "-" : "+"} ${number(Math.abs(factor))}`;
    return `${size} * ${parameter.isLogarithmic ? `log(${parameter.name})` : parameter.name}`;
  });
  const lines = Array.from({ length: Math.ceil(terms.length / TERMS_PER_LINE) }, (_, line) =>
    [line === 0 ? name : "&", ...written.slice(line * TERMS_PER_LINE, (line + 1) * TERMS_PER_LINE)].join(" "),
  );
  return lines.with(-1, `${lines.at(-1)} = ${number(value)} ${number(weight)} ${group}`);
}

export function controlFile(
  { groups, parameters, observations, equations }: PestProblem,
  model: ModelInterface,
): string {
  const observationGroups = [...new Set([...observations, ...equations].map(({ group }) => group))];
  const lines = [
    "pcf",
    "* control data",
    "restart estimation",
    [parameters, observations, groups, equations, observationGroups].map(({ length }) => length).join(" "),
    "1 1 double point",
    "10.0 -2.0 0.3 0.01 10",
    "10.0 10.0 0.001",
    "0.1",
    "50 0.001 3 3 0.001 3",
    "1 1 1",
    // Parameters in their own units differ by many orders, so no singular value is dropped for being small.
    "* singular value decomposition",
    "1",
    `${parameters.length} 1.0e-16`,
    "0",
    "* parameter groups",
    ...table(groups.map(({ name, increment: [kind, size] }) => [name, kind, number(size), "0.0 switch 2.0 parabolic"])),
    "* parameter data",
    ...table(
      parameters.map(({ name, isLogarithmic, value, bounds, group, offset }) => [
        name,
        ...(isLogarithmic ? ["log", "factor"] : ["none", "relative"]),
        ...[value, ...bounds].map(number),
        group,
        "1.0",
        number(offset),
        "1",
      ]),
    ),
    "* observation groups",
    ...observationGroups,
    "* observation data",
    ...table(observations.map(({ name, value, weight, group }) => [name, number(value), number(weight), group])),
    "* model command line",
    model.command,
    "* model input/output",
    `${model.template} ${model.input}`,
    `${model.instructions} ${model.output}`,
    ...(equations.length > 0 ? ["* prior information", ...equations.flatMap(equationLines)] : []),
    // A run that fails would fail again.
    "++max_run_fail(1)",
  ];
  return `${lines.join("\n")}\n`;
}
