/** Every topic of built-ins, and the interpreter that has them all. A topic is loaded when one of its names is first used. */
import { type Catalog, Compiler } from '../compiler/originals';
import type { Topic } from '../runtime/declare';
import { type Host, Interpreter } from '../runtime/interpreter';

/** In the order of the reference. Each exports one `Topic`. */
const TOPIC_FILES: readonly (() => object)[] = [
  () => require('./language/evaluation'),
  () => require('./language/modules/topic'),
  () => require('./language/inspection/topic'),
  () => require('./language/testing/topic'),
  () => require('./language/predicates/topic'),
  () => require('./data/lists'),
  () => require('./data/sorting'),
  () => require('./data/arithmetic/topic'),
  () => require('./data/mathematics'),
  () => require('./data/statistics'),
  () => require('./data/conversions'),
  () => require('./data/tables'),
  () => require('./data/stacks'),
  () => require('./data/records'),
  () => require('./data/time'),
  () => require('./data/written-times/topic'),
  () => require('./data/sqlite/topic'),
  () => require('./text/strings/topic'),
  () => require('./text/formatting/topic'),
  () => require('./text/utf8'),
  () => require('./text/regex/topic'),
  () => require('./text/patterns'),
  () => require('./text/encodings'),
  () => require('./text/digests'),
  () => require('./text/fields/topic'),
  () => require('./text/shorthand'),
  () => require('./text/csv/topic'),
  () => require('./text/json'),
  () => require('./text/buffers/topic'),
  () => require('./io/input/topic'),
  () => require('./io/rows/topic'),
  () => require('./io/line-editing/topic'),
  () => require('./io/output/topic'),
  () => require('./io/redirection/topic'),
  () => require('./io/named-files/topic'),
  () => require('./io/open-files/topic'),
  () => require('./io/descriptors/topic'),
  () => require('./io/terminal/topic'),
  () => require('./system/arguments'),
  () => require('./system/environment/topic'),
  () => require('./system/users'),
  () => require('./system/filesystem'),
  () => require('./system/processes/topic'),
  () => require('./system/signals/topic'),
  () => require('./system/timers/topic'),
  () => require('./system/coprocess/topic'),
  () => require('./system/servers/topic'),
  () => require('./system/tcp/topic'),
  () => require('./system/http/topic'),
  () => require('./system/http-client/topic'),
];

/** For each file, the names that it declares, with a blank before and after each. Written in by the build. */
declare const BUNDLED_NAMES: readonly string[];

function topicIn(load: () => object): Topic {
  return Object.values(load()).find((exported) => Array.isArray(exported.builtins));
}

export const CATALOG: Catalog = {
  topics: () => TOPIC_FILES.map(topicIn),
  topicOf(name) {
    if (name.includes(' ')) return undefined;
    const word = ` ${name} `;
    const index = BUNDLED_NAMES.findIndex((names) => names.includes(word));
    return index < 0 ? undefined : topicIn(TOPIC_FILES[index]);
  },
};

export function createInterpreter(host: Host): Interpreter {
  return new Interpreter(host, (vm) => new Compiler(vm, CATALOG));
}
