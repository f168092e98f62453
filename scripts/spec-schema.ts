import { writeFileSync } from 'node:fs';
import { formatJson } from '../generator/formats/json.js';
import { specJsonSchema } from '../generator/spec/json-schema.js';

writeFileSync(new URL('../spec.schema.json', import.meta.url), `${formatJson(specJsonSchema())}\n`);
