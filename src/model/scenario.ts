export type Values = Readonly<Record<string, number>>;

/** Among values, the seed of the model's random fields. No parameter can have this name. */
export const FIELD_SEED = "field seed";

/** The present values of the parameters that have a range. Formulas read them here, so a new scenario builds nothing. */
export class Scenario {
  /** Changes whenever the values do. */
  now = 0;
  private readonly slots: Map<string, { value: number; readonly first: number }> = new Map();

  slot(name: string, first: number): { readonly value: number } {
    const slot = { value: first, first };
    this.slots.set(name, slot);
    return slot;
  }

  values(): Values {
    return Object.fromEntries(Array.from(this.slots, ([name, { value }]) => [name, value]));
  }

  /** A parameter that is not named returns to the value that the model was built with. */
  select(values: Values): void {
    for (const [name, slot] of this.slots) {
      const value = Object.hasOwn(values, name) ? values[name] : slot.first;
      if (value !== slot.value) this.now++;
      slot.value = value;
    }
  }
}

export interface Ranged {
  readonly name: string;
  readonly range: readonly [number, number];
  readonly isLogarithmic: boolean;
}

/** The values at a place in the unit cube of the ranges. */
export function valuesAt(parameters: readonly Ranged[], place: readonly number[]): Values {
  return Object.fromEntries(
    parameters.map(({ name, range: [low, high], isLogarithmic }, axis) => {
      const value = isLogarithmic ? low * (high / low) ** place[axis] : low + (high - low) * place[axis];
      return [name, Math.min(high, Math.max(low, value))];
    }),
  );
}

/** Where values lie in the unit cube of the ranges, or outside it. */
export function placeOf(parameters: readonly Ranged[], values: Values): number[] {
  return parameters.map(({ name, range: [low, high], isLogarithmic }) =>
    isLogarithmic ? Math.log(values[name] / low) / Math.log(high / low) : (values[name] - low) / (high - low),
  );
}
