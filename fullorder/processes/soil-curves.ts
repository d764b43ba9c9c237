// Every curve's first parameter is the residual saturation Sr, and Se = (S − Sr) / (1 − Sr).
import type { Law } from "./media.js";

// However dry a site is, its head stays determined.
const LEAST_CONDUCTIVITY = 1e-12;
// The floor of a curve that falls straight to 0. Across a sharper edge, Newton flips dry sites between taking and giving water.
const LEAST_AT_AN_EDGE = 1e-6;
// Mualem's curve rises to 1 with an infinite slope, which stalls Newton. Over this last part of Se it is its chord.
const CHORD = 1e-4;

/** The points of a table, with ascending arguments. */
export interface Points {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
}

function write(out: Float64Array, value: number, slope: number): void {
  out[0] = value;
  out[1] = slope;
}

function saturationOf(effective: Law): Law {
  return (suction, parameters, out) => {
    effective(suction, parameters, out);
    const drainable = 1 - parameters[0];
    write(out, 1 - drainable * (1 - out[0]), drainable * out[1]);
  };
}

/** Saturation by suction s. */
export const RETENTION_LAWS: Record<"van-genuchten" | "brooks-corey" | "linear", Law> = {
  /** Se = (1 + (α·s)ⁿ)^(1/n − 1), with parameters α and n. */
  "van-genuchten": saturationOf((suction, parameters, out) => {
    if (!(suction > 0)) return write(out, 1, 0);
    const n = parameters[2];
    const power = (parameters[1] * suction) ** n;
    const effective = (1 + power) ** (1 / n - 1);
    write(out, effective, ((1 - n) * effective) / (suction * (1 + 1 / power)));
  }),
  /** Se = (airEntry / s)^λ, with those two parameters. */
  "brooks-corey": saturationOf((suction, parameters, out) => {
    if (!(suction > parameters[1])) return write(out, 1, 0);
    const effective = (parameters[1] / suction) ** parameters[2];
    write(out, effective, (-parameters[2] * effective) / suction);
  }),
  /** Se falls from 1 at the first parameter's suction to 0 at the second's. */
  linear: saturationOf((suction, parameters, out) => {
    const span = parameters[2] - parameters[1];
    const effective = (parameters[2] - suction) / span;
    if (effective >= 0 && effective < 1) write(out, effective, -1 / span);
    else write(out, Number(effective >= 1), 0);
  }),
};

/** Straight between the points, and level beyond them. */
export function tabulated({ xs, ys }: Points): Law {
  const last = xs.length - 1;
  return (x, _parameters, out) => {
    if (!(x > xs[0])) return write(out, ys[0], 0);
    if (x > xs[last]) return write(out, ys[last], 0);
    let low = 0;
    for (let high = last; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (xs[middle] < x) low = middle;
      else high = middle;
    }
    const slope = (ys[low + 1] - ys[low]) / (xs[low + 1] - xs[low]);
    write(out, ys[low] + slope * (x - xs[low]), slope);
  };
}

/** The second parameter of a conductivity is its minimum. */
function floored(law: Law, floor: number = LEAST_CONDUCTIVITY): Law {
  return (saturation, parameters, out) => {
    law(saturation, parameters, out);
    const least = Math.max(parameters[1], floor);
    if (!(out[0] > least)) write(out, least, 0);
  };
}

function ofEffective(law: Law): Law {
  return floored((saturation, parameters, out) => {
    const drainable = 1 - parameters[0];
    if (saturation >= 1) return write(out, 1, 0);
    law((saturation - parameters[0]) / drainable, parameters, out);
    out[1] /= drainable;
  });
}

/** kr = √Se·(1 − (1 − Se^(1/m))^m)² */
function mualem(effective: number, m: number, out: Float64Array): void {
  const power = effective ** (1 / m);
  const filled = -Math.expm1(m * Math.log1p(-power));
  const root = Math.sqrt(effective);
  write(out, root * filled * filled, (filled / root) * (filled / 2 + (2 * (1 - filled) * power) / (1 - power)));
}

/** Relative conductivity by saturation. The third parameter is n, λ, or the saturation at which the minimum is reached. */
export const CONDUCTIVITY_LAWS: Record<keyof typeof RETENTION_LAWS | "constant", Law> = {
  "van-genuchten": ofEffective((effective, parameters, out) => {
    mualem(Math.min(effective, 1 - CHORD), 1 - 1 / parameters[2], out);
    if (effective <= 1 - CHORD) return;
    const slope = (1 - out[0]) / CHORD;
    write(out, 1 - slope * (1 - effective), slope);
  }),
  /** kr = Se^(3 + 2/λ) */
  "brooks-corey": ofEffective((effective, parameters, out) => {
    const exponent = 3 + 2 / parameters[2];
    const conductivity = effective ** exponent;
    write(out, conductivity, (exponent * conductivity) / effective);
  }),
  linear: floored((saturation, parameters, out) => {
    const slope = (1 - parameters[1]) / (1 - parameters[2]);
    write(out, 1 - slope * (1 - saturation), slope);
  }, LEAST_AT_AN_EDGE),
  constant: (_saturation, _parameters, out) => write(out, 1, 0),
};

/** Conductivity spans decades, so a table of it is interpolated in its logarithm, unless it holds a 0. */
export function tabulatedConductivity({ xs, ys }: Points): Law {
  if (ys.includes(0)) return floored(tabulated({ xs, ys }), LEAST_AT_AN_EDGE);
  const logarithm = tabulated({ xs, ys: ys.map(Math.log) });
  return floored((saturation, parameters, out) => {
    logarithm(saturation, parameters, out);
    const conductivity = Math.exp(out[0]);
    write(out, conductivity, conductivity * out[1]);
  });
}
