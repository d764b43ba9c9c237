import { isNamed, plainName, type TableColumn } from "../../formats/table/headings.js";
import type { Parameter } from "../parameters.js";

/** The closest match wins: K_h is the parameter Kh before it is K in hours. */
export function parameterOf(column: TableColumn, parameters: readonly Parameter[]): Parameter | undefined {
  return (
    parameters.find(({ name }) => name === column.name) ??
    parameters.find(({ name }) => plainName(name) === plainName(column.name)) ??
    parameters.find(({ name }) => name === column.suffixed?.stem) ??
    parameters.find(({ name }) => isNamed(column, [plainName(name)]))
  );
}
