/** PEST's limits. PEST++ allows longer names, so these serve both. */
export const NAME_LENGTHS = { parameter: 12, group: 12, observation: 20 } as const;

// "dum" and "none" are keywords. A group that begins in one of these ways holds regularisation or inequalities.
const SPECIAL = /^(dum$|none$|regul|less|greater|[lg]_|[^a-z])/;

/** Gives out names that PEST takes, and that differ from each other without regard to case. */
export class PestNames {
  private readonly taken: Set<string>;

  constructor(
    private readonly length: number,
    reserved: readonly string[] = [],
  ) {
    this.taken = new Set(reserved);
  }

  /** As like `wanted` as may be. One that is too long loses letters before it loses the number that ends it. */
  take(wanted: string): string {
    const plain = wanted
      .normalize("NFKD")
      .toLowerCase()
      .replace(/\p{M}/gu, "")
      .replace(/[^a-z\d]+/g, "_")
      .replace(/^_|_$/g, "");
    const name = plain === "" || SPECIAL.test(plain) ? `x${plain}` : plain;
    const number = /_?\d{1,7}$/.exec(name)?.[0] ?? "";
    const stem = name.slice(0, name.length - number.length);
    for (let copy = 1; ; copy++) {
      const ending = copy === 1 ? number : `${number}_${copy}`.slice(1 - this.length);
      const candidate = stem.slice(0, this.length - ending.length) + ending;
      if (this.taken.has(candidate)) continue;
      this.taken.add(candidate);
      return candidate;
    }
  }
}
