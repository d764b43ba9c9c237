import type { ReportData } from "../data.js";
import { type Section, table } from "./blocks.js";

export function setupSection({ setup }: Pick<ReportData, "setup">): Section | undefined {
  const content = setup
    .filter(({ rows }) => rows.length > 0)
    .map(({ title, columns, rows }, i) =>
      table({ id: `setup-${i + 1}`, caption: title, columns, rows, textual: true, wide: columns.length > 2 }),
    );
  return content.length > 0 ? { id: "setup", title: "Model set-up", content } : undefined;
}
