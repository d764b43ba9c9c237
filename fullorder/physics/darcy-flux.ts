import type { IndexLists } from "../../numerics/index-lists.js";
import type { Aquifer } from "../aquifer.js";
import { perTriangle } from "../unknowns.js";

/**
 * The Darcy flux q = −K·(∇h + η·c·∇z) of each triangle, as a linear function of (h₀, h₁, h₂, c₀, c₁, c₂).
 *
 * Buoyancy is consistent with the head gradient (Voss 1984; Frolkovič and Knabner). Along the edge from i to j the
 * drive is hⱼ − hᵢ + η·½(cᵢ + cⱼ)·(zⱼ − zᵢ), and the triangle takes Σ drive·(∇φⱼ − ∇φᵢ)/3 over its edges. Where the
 * heads are hydrostatic along every edge the flux is zero, whatever the triangle's shape.
 */
export class DarcyFlux {
  readonly unknowns: IndexLists;
  /** ∂q/∂unknown, six numbers per triangle. */
  readonly byX: Float64Array;
  readonly byZ: Float64Array;

  constructor({ elements, materials, buoyancy }: Aquifer) {
    const { z, triangles } = elements.mesh;
    const derivatives = (gradient: Float64Array, conductivity: Float64Array): Float64Array => {
      const result = new Float64Array(2 * triangles.length);
      for (let triangle = 0; triangle < conductivity.length; triangle++) {
        for (let i = 0; i < 3; i++) {
          const j = (i + 1) % 3;
          const [from, to] = [3 * triangle + i, 3 * triangle + j];
          const weight = (buoyancy * (z[triangles[to]] - z[triangles[from]]) * (gradient[to] - gradient[from])) / 6;
          result[6 * triangle + i] = -conductivity[triangle] * gradient[from];
          result[6 * triangle + 3 + i] -= conductivity[triangle] * weight;
          result[6 * triangle + 3 + j] -= conductivity[triangle] * weight;
        }
      }
      return result;
    };
    this.unknowns = perTriangle(elements.mesh, "head", "concentration");
    this.byX = derivatives(elements.gradientX, materials.conductivityX);
    this.byZ = derivatives(elements.gradientZ, materials.conductivityZ);
  }

  /** (qx, qz) for every triangle. */
  field(state: Float64Array): Float64Array {
    const { indices } = this.unknowns;
    const flux = new Float64Array(indices.length / 3);
    const values = new Float64Array(6);
    for (let triangle = 0; 6 * triangle < indices.length; triangle++) {
      for (let i = 0; i < 6; i++) values[i] = state[indices[6 * triangle + i]];
      flux[2 * triangle] = fluxComponent(this.byX, triangle, values);
      flux[2 * triangle + 1] = fluxComponent(this.byZ, triangle, values);
    }
    return flux;
  }
}

/** Heads enter as differences, so that their level costs no digits. */
export function fluxComponent(derivatives: Float64Array, triangle: number, values: Float64Array): number {
  const first = 6 * triangle;
  return (
    derivatives[first + 1] * (values[1] - values[0]) +
    derivatives[first + 2] * (values[2] - values[0]) +
    derivatives[first + 3] * values[3] +
    derivatives[first + 4] * values[4] +
    derivatives[first + 5] * values[5]
  );
}
