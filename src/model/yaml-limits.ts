import { type Alias, type Document, isAlias, isNode, visit } from "yaml";

export const MOST_MODEL_CHARACTERS = 4_000_000;
export const MOST_ALIASES = 1000;
const DEEPEST_NESTING = 50;

export interface YamlFault {
  readonly offset: number;
  readonly cause: string;
  readonly remedy: string;
}

export const TOO_DEEP = {
  cause: `lists and sections are nested deeper than the limit of ${DEEPEST_NESTING}`,
  remedy: "Close every [ and {.",
};

/** In one pass, since resolving an alias searches the whole document. */
export function structureFaults(document: Document): YamlFault[] {
  const faults: YamlFault[] = [];
  const anchors = new Set<string>();
  let aliases = 0;
  const excessOf = (alias: Alias | undefined, depth: number): Omit<YamlFault, "offset"> | undefined => {
    if (depth > DEEPEST_NESTING) return TOO_DEEP;
    if (!alias || ++aliases <= MOST_ALIASES) return undefined;
    return { cause: `there are more YAML aliases than the limit of ${MOST_ALIASES}`, remedy: "Use parameters." };
  };
  visit(document, (_, node, path) => {
    if (!isNode(node)) return undefined;
    const offset = node.range?.[0] ?? 0;
    const excess = excessOf(isAlias(node) ? node : undefined, path.filter(isNode).length);
    if (excess) {
      faults.push({ offset, ...excess });
      return visit.BREAK;
    }
    if (node.anchor) anchors.add(node.anchor);
    if (isAlias(node) && !anchors.has(node.source))
      faults.push({
        offset,
        cause: `YAML syntax: *${node.source} refers to no earlier &${node.source}`,
        remedy: "Put quotes around a text that begins with *.",
      });
    return undefined;
  });
  return faults;
}
