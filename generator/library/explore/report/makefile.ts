import { Refusal } from '../../../errors.js';
import { shellQuoted } from '../../../shell-word.js';
import { render } from '../../../template.js';

/** One word for the shell, inside a Makefile. */
function quoted(word: string): string {
  if (/[\n\r]/.test(word))
    throw new Refusal('A Makefile cannot name a path with a line break. Install dctgen elsewhere.');
  return shellQuoted(word).replaceAll('$', '$$$$');
}

/** Runs `worker` on each folder that has no result yet. The requests stay in the folders, out of make's reach. */
export function sweepMakefile(worker: string[], folders: string[]): string {
  return render('sweep/Makefile', { worker: worker.map(quoted).join(' '), folders });
}
