// The model file's JSON Schema and its list of keys, both from the schema that reads it.
import * as z from "zod";
import { modelSchema } from "../src/model/schema.js";

interface Shape {
  readonly properties?: Record<string, Shape>;
  readonly additionalProperties?: Shape | boolean;
  readonly required?: readonly string[];
  readonly anyOf?: readonly Shape[];
  readonly items?: Shape | boolean;
  readonly enum?: readonly string[];
}

export function modelJsonSchema(): object {
  return { title: "Halocline model file", ...z.toJSONSchema(modelSchema, { io: "input", reused: "ref" }) };
}

function formsOf(shape: Shape | boolean | undefined): Shape[] {
  return typeof shape === "object" ? (shape.anyOf?.flatMap(formsOf) ?? [shape]) : [];
}

/** By the keys that they hold, the places of all sections. A section that recurs is opened once. */
export function sectionsOfModel(): Map<string, string[]> {
  const sections = new Map<string, string[]>();
  const open = (shape: Shape | boolean | undefined, path: string): void => {
    for (const { properties, required = [], items, additionalProperties } of formsOf(shape)) {
      open(items, `${path}[]`);
      open(additionalProperties, `${path}.NAME`);
      if (!properties) continue;
      const keys = Object.entries(properties).map(([key, inner]) => {
        const words = formsOf(inner).flatMap((form) => form.enum ?? []);
        const name = required.includes(key) ? `**\`${key}\`**` : `\`${key}\``;
        return words.length > 0 ? `${name} (${words.join(", ")})` : name;
      });
      const places = sections.get(keys.join(", "));
      sections.set(keys.join(", "), [...(places ?? []), path]);
      if (!places) for (const [key, inner] of Object.entries(properties)) open(inner, path ? `${path}.${key}` : key);
    }
  };
  open(z.toJSONSchema(modelSchema, { io: "input" }) as Shape, "");
  return sections;
}

export function keysPage(): string {
  const entries = Array.from(sectionsOfModel(), ([keys, places]) => {
    const named = places.slice(0, 2).map((place) => (place ? `\`${place}\`` : "The file"));
    return `- ${named.join(", ")}${places.length > 2 ? ` and ${places.length - 2} more` : ""}: ${keys}`;
  });
  return `# Every key

This list is generated from the code that reads [a model file](model-file.md). Bold keys are required, brackets hold a key's
words, and \`[]\` is an entry of a list. For completion in an editor, begin a model with this line:

\`\`\`yaml
# yaml-language-server: $schema=node_modules/halocline/dist/model.schema.json
\`\`\`

${entries.join("\n")}
`;
}
