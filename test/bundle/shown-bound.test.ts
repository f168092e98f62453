import { expect, test } from 'vitest';
import { shownBound } from '../../generator/bundle/shown-bound.js';

test.each([
  [0, 0],
  [1e-296, 0.001],
  [0.5, 0.5],
  [0.5 + 1e-12, 0.5],
  [0.9991, 1],
  [0.7001, 0.701],
  [123.451, 123.46],
  [123441, 123450],
])('the bound %d is shown as %d', (bound, shown) => expect(shownBound(bound)).toBe(shown));
