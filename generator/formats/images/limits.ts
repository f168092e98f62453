import { Refusal } from '../../errors.js';

/** A little over one 8K frame. */
const MAX_PIXELS = 2 ** 26;

/** Checks the size that a header claims, before anything is allocated for it. */
export function checkPictureSize(source: string, width: number, height: number): void {
  if (!(Number.isInteger(width) && Number.isInteger(height) && width > 0 && height > 0)) {
    throw new Refusal(`${source} gives no valid width and height in its header.`);
  }
  if (width * height > MAX_PIXELS) {
    throw new Refusal(`${source} is ${width} × ${height}. Crop it to 8192 × 8192 pixels or the same area.`);
  }
}
