import { expect, test } from 'vitest';
import { formatJson } from '../../generator/formats/json.js';
import { referenceOf } from '../../generator/plan/design.js';
import { topModule } from '../../generator/spec/identity.js';
import { openSpec } from '../../generator/spec/open.js';
import { digestOf, gridCases, gridInput } from './grid.js';

const cases = gridCases();

function isKept({ spec: saved, top, digest }) {
  const { spec, design } = openSpec(JSON.parse(formatJson(openSpec(saved).spec)));
  return topModule(spec, design) === top && digestOf(referenceOf(design)(gridInput(saved))) === digest;
}

test.each(['dct2', 'dst7', 'dct8', 'mts', 'mts2d', 'txcost'])(
  'every %s spec of the grid keeps its name and outputs when it is upgraded and saved',
  (transform) => {
    const own = cases.filter(({ spec }) => spec.transform === transform);
    expect(own.length).toBeGreaterThan(30);
    expect(own.filter((one) => !isKept(one)).map(({ top }) => top)).toEqual([]);
  },
);
