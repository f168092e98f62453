import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { withBundle } from './cosimulate.js';

/** Runs `check` on a bundle after each edit of one of its Verilog files: the first, or the one named `<top><suffix>.v`. */
export function withEdits<T>(
  request: object,
  edits: (verilog: string) => string[],
  check: (dir: string) => Promise<T>,
  suffix?: string,
): Promise<T[]> {
  return withBundle(request as never, async (dir, { top, files }) => {
    const path = join(dir, suffix === undefined ? files[0] : `${top}${suffix}.v`);
    const verilog = readFileSync(path, 'utf8');
    const results = [];
    for (const edited of edits(verilog)) {
      expect(edited).not.toBe(verilog);
      writeFileSync(path, edited);
      results.push(await check(dir));
    }
    return results;
  });
}

export const flipSign = (verilog: string) => [verilog.replace(/^([^/\n]*= [^;\n]*?) - /m, '$1 + ')];

/** For each wire whose bits are all read, the RTL with that wire a bit narrower. */
export function narrowEachWire(verilog: string): string[] {
  const unused = /unused_bits = [^;]*/.exec(verilog)?.[0] ?? '';
  return [...verilog.matchAll(/(?<=^ +(?:wire signed \S+ )?)(\w+) = ([^;]*);/gm)]
    .filter(([, name]) => !unused.includes(` ${name}[`))
    .map(([statement, name, value]) =>
      verilog.replace(statement, () => `${name} = $signed({${value}} << 1) >>> 1;`),
    );
}
