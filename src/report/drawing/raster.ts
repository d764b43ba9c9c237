import { spanOf } from "../range.js";
import { COLOUR_LEVELS, type ColourScale, scalePosition } from "./colour-scale.js";
import type { Surface } from "./surface.js";

/** A pixel centre on a shared edge must fall in at least one of its triangles, or a seam would show. */
const EDGE_TOLERANCE = 1e-9;

/**
 * The surface's bounding box as pixels, row by row from the top. Each pixel's triangle and barycentric weights
 * are found once, so painting a field costs one interpolation per pixel however fine the mesh is.
 */
export class Raster {
  /** Offset of the pixel's triangle in `triangles`, or −1 outside the surface. */
  private readonly owners: Int32Array;
  /** Weights of the triangle's second and third node. */
  private readonly weights: Float32Array;
  private readonly triangles: Int32Array;

  constructor(
    surface: Surface,
    readonly width: number,
    readonly height: number,
  ) {
    const { x, y, xRange, yRange, triangles } = surface;
    this.triangles = triangles;
    this.owners = new Int32Array(width * height).fill(-1);
    this.weights = new Float32Array(2 * width * height);
    // Pixel centres lie at whole numbers.
    const columns = x.map((value) => (width * (value - xRange[0])) / spanOf(xRange) - 0.5);
    const rows = y.map((value) => (height * (yRange[1] - value)) / spanOf(yRange) - 0.5);
    for (let offset = 0; offset < triangles.length; offset += 3) this.claimPixels(offset, columns, rows);
  }

  private claimPixels(offset: number, x: Float64Array, y: Float64Array): void {
    const a = this.triangles[offset];
    const b = this.triangles[offset + 1];
    const c = this.triangles[offset + 2];
    const determinant = (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]);
    if (determinant === 0) return;
    const firstColumn = Math.ceil(Math.min(x[a], x[b], x[c]));
    const lastColumn = Math.max(x[a], x[b], x[c]);
    const lastRow = Math.max(y[a], y[b], y[c]);
    for (let row = Math.ceil(Math.min(y[a], y[b], y[c])); row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        const second = ((column - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (row - y[a])) / determinant;
        const third = ((x[b] - x[a]) * (row - y[a]) - (column - x[a]) * (y[b] - y[a])) / determinant;
        if (Math.min(second, third, 1 - second - third) < -EDGE_TOLERANCE) continue;
        const pixel = row * this.width + column;
        this.owners[pixel] = offset;
        this.weights[2 * pixel] = second;
        this.weights[2 * pixel + 1] = third;
      }
    }
  }

  covers(pixel: number): boolean {
    return this.owners[pixel] >= 0;
  }

  /** The pixel at shares of the width and the height, from the top left. */
  pixelAt(across: number, down: number): number {
    const indexAt = (share: number, count: number): number =>
      Math.max(0, Math.min(count - 1, Math.floor(share * count)));
    return indexAt(down, this.height) * this.width + indexAt(across, this.width);
  }

  triangleAt(pixel: number): number | undefined {
    return this.covers(pixel) ? this.owners[pixel] / 3 : undefined;
  }

  /** The field at the centre of a covered pixel. */
  interpolate(values: Float64Array, pixel: number): number {
    const { triangles, weights } = this;
    const offset = this.owners[pixel];
    const first = values[triangles[offset]];
    return (
      first +
      weights[2 * pixel] * (values[triangles[offset + 1]] - first) +
      weights[2 * pixel + 1] * (values[triangles[offset + 2]] - first)
    );
  }

  /** Fills RGBA pixels, leaving them transparent outside the surface and where the field has no value. */
  paint(values: Float64Array, scale: ColourScale, rgba: Uint8ClampedArray): void {
    const palette = new Uint32Array(scale.colours.buffer);
    const pixels = new Uint32Array(rgba.buffer);
    const position = scalePosition(scale);
    for (let pixel = 0; pixel < pixels.length; pixel++) {
      if (!this.covers(pixel)) continue;
      const level = COLOUR_LEVELS * position(this.interpolate(values, pixel));
      if (level >= COLOUR_LEVELS) pixels[pixel] = palette[COLOUR_LEVELS - 1];
      else if (level >= 0) pixels[pixel] = palette[level | 0];
      else pixels[pixel] = level < 0 ? palette[0] : 0;
    }
  }
}
