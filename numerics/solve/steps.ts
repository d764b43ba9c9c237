/** At most `most` of `count` steps, the last among them. A `crowding` above 1 packs them towards the start. */
export function spreadSteps(count: number, most: number, crowding: number = 1): number[] {
  const taken = Math.min(count, most);
  return Array.from({ length: taken }, (_, i) => i + Math.round((count - taken) * ((i + 1) / taken) ** crowding));
}
