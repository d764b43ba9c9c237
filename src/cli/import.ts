import { formatDiagnostic } from "../errors.js";
import { importSutra } from "../import/import-sutra.js";
import { counted } from "../wording.js";
import type { Flags, Reply } from "./flags.js";
import { asArgument } from "./print.js";

export async function importCommand(input: string, { out = "imported" }: Flags): Promise<Reply> {
  const imported = await importSutra(input, { out });
  const { file, files, nodes, steps, notes, omissions } = imported;
  const missing = omissions.map(formatDiagnostic).join("\n");
  return {
    json: imported,
    lines: [
      `Wrote ${file} and ${counted(files.length - 1, "table")}: ${counted(nodes, "node")}, ${counted(steps, "step")}. Run it with:`,
      `  halocline simulate ${asArgument(file)}`,
    ],
    warnings: notes.map(({ remedy, ...note }) => `${formatDiagnostic(note)}. ${remedy}`),
    shortfall: missing === "" ? undefined : `The model is written, but it is not the whole deck.\n${missing}`,
  };
}
