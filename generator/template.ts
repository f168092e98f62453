import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Handlebars from 'handlebars';
import { counted } from './messages.js';
import { PACKAGE_ROOT } from './package-root.js';
import { onReset, orReset } from './reset-block.js';

// {{msb 16}} is 15, {{plus 16 1}} is 17, {{times 3 16}} is 48, {{sized 4 3}} is 4'd3, and {{counted 2 "bit"}} is 2 bits.
Handlebars.registerHelper('msb', (bits: number) => bits - 1);
Handlebars.registerHelper('plus', (a: number, b: number) => a + b);
Handlebars.registerHelper('times', (count: number, bits: number) => count * bits);
Handlebars.registerHelper('sized', (bits: number, value: number) => `${bits}'d${value}`);
Handlebars.registerHelper('counted', counted);
Handlebars.registerHelper({ onReset, orReset });
Handlebars.registerHelper('anyTimescale', function (this: unknown, { fn }: Handlebars.HelperOptions) {
  return render('any-timescale.v', { modules: fn(this).trimEnd() });
});

const compiled = new Map<string, Handlebars.TemplateDelegate>();

/** Fills `templates/<name>.hbs`. A missing field is an error. Values are escaped only in HTML templates. */
export function render(name: string, context: object): string {
  let template = compiled.get(name);
  if (!template) {
    const source = readFileSync(join(PACKAGE_ROOT, 'templates', `${name}.hbs`), 'utf8');
    template = Handlebars.compile(source, { strict: true, noEscape: !name.endsWith('.html') });
    compiled.set(name, template);
  }
  return template(context);
}
