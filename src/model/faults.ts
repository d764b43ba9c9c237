/** What is wrong with a value, before its place in the model file is known. */
export class ValueFault extends Error {
  constructor(
    message: string,
    readonly remedy?: string,
  ) {
    super(message);
  }
}

/** Thrown for a value that cannot be read because of a fault that has been reported already. */
export class ReportedFault extends Error {}
