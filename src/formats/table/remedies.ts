import { InputError } from "../../errors.js";

// A model file has these settings for its tables, and other places that name a table lack some.
const IN_PLACE_OF_SETTINGS = {
  missing: "Write a number there.",
  decimal: "Write it with a decimal point, and without grouping thousands.",
  unit: "Write a unit such as m/d, or none for the model's own.",
};

/** Runs `read`, and rewords the remedies of its faults that would advise a setting which is `lacking`. */
export function withoutSettings<Result>(
  lacking: readonly (keyof typeof IN_PLACE_OF_SETTINGS)[],
  read: () => Result,
): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.diagnostics.map((fault) => {
        const advised = lacking.find((key) => fault.remedy?.includes(`"${key}: `));
        return advised ? { ...fault, remedy: IN_PLACE_OF_SETTINGS[advised] } : fault;
      }),
    );
  }
}
