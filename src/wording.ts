import { distance } from "fastest-levenshtein";

/** A number for a message: at most `digits` significant digits, and an exponent only when it is very large or small. */
export function brief(value: number, digits: number = 6): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e9) ? rounded.toExponential().replace("e+", "e") : String(rounded);
}

export function withUnit(value: number, unit: string, digits?: number): string {
  return `${brief(value, digits)} ${unit}`.trim();
}

export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

export function listed(words: readonly string[], conjunction: string = "and"): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} ${conjunction} ${words.at(-1)}`;
}

/** The candidate that `word` is most likely a slip for, if any is close. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_ ]/g, "");
  const typed = plain(word);
  const [best] = candidates
    .map((candidate) => ({ candidate, edits: distance(typed, plain(candidate)) }))
    .filter(({ candidate, edits }) => {
      const shorter = Math.min(typed.length, candidate.length);
      const overlaps = shorter >= 4 && (typed.includes(plain(candidate)) || plain(candidate).includes(typed));
      return overlaps || edits <= Math.min(shorter / 2, 3);
    })
    .sort((a, b) => a.edits - b.edits);
  return best?.candidate;
}

/** "Did you mean …?", or else all the choices. */
export function suggestion(word: string, candidates: readonly string[]): string {
  const guess = nearest(word, candidates);
  return guess ? `Did you mean "${guess}"?` : `Use ${listed(candidates, "or")}.`;
}
