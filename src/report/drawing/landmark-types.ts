import type { Point } from "./surface.js";

/** Named places on one map. The map shows short tags and its legend the names, which may be long or many. */
export interface Landmarks {
  boundaries: BoundaryMark[];
  wells: WellMark[];
  points: (Tagged & { at: Point })[];
  traces: SectionTrace[];
  /** The map turns about x = 0. */
  hasSymmetryAxis: boolean;
}

export interface Tagged {
  name: string;
  /** Gives it the same tag on every map. */
  index: number;
}

export interface BoundaryMark extends Tagged {
  lines: Point[][];
  /** Closed lines round what it covers, and round the holes in that. */
  areas: Point[][];
  /** It covers the whole map. */
  isEverywhere: boolean;
  dots: Point[];
}

export interface WellMark {
  name: string;
  /** In a section, the top of the screen. */
  at: Point;
  screenBottom?: number;
}

/** Where a vertical section crosses a plan. */
export interface SectionTrace {
  letter: string;
  at: number;
  /** It runs from left to right, rather than upwards. */
  isAcross: boolean;
}
