import { execa } from 'execa';
import { withBundle } from './cosimulate.js';

/** A core's cost beside Yosys's counts before mapping. `withCases` also has the case statements that it makes ROMs. */
export function countedByYosys(request) {
  return withBundle({ effort: 0, ...request }, async (dir, { files, top, cost }) => {
    const script = `read_verilog ${files.join(' ')}; hierarchy -top ${top}; design -save read`;
    const counts = 'proc -norom; flatten; opt_expr; opt_clean; stat; design -load read; proc; flatten; stat';
    const { stdout } = await execa('yosys', ['-p', `${script}; ${counts}`], { cwd: dir });
    const [, declared, inferred] = stdout.split('Printing statistics');
    // The count follows its name in older versions, and comes first in newer ones.
    const count = (text: string, name: string): number =>
      Number(new RegExp(`${name}:? +(\\d+)$|^ *(\\d+) +${name}$`, 'm').exec(text)?.slice(1).join('') ?? 0);
    return {
      cost,
      memoryBits: count(declared, 'memory bits'),
      memories: count(declared, 'memories'),
      multipliers: count(declared, '\\$mul'),
      memoriesWithCases: count(inferred, 'memories'),
      withCases: count(inferred, 'memory bits'),
    };
  });
}
