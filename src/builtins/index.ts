/** Every topic of built-ins, and the interpreter that has them all. A topic is loaded when one of its names is first used. */
import { type Catalog, Compiler } from '../compiler/originals';
import type { Topic } from '../runtime/declare';
import { type Host, Interpreter } from '../runtime/interpreter';

/** In the order of the reference. Each exports one `Topic`. */
const TOPIC_FILES: readonly (() => object)[] = [
  () => require('./language/evaluation'),
  () => require('./language/modules'),
  () => require('./language/inspection'),
  () => require('./language/testing'),
  () => require('./language/predicates'),
  () => require('./data/lists'),
  () => require('./data/sorting'),
  () => require('./data/arithmetic'),
  () => require('./data/mathematics'),
  () => require('./data/conversions'),
  () => require('./data/tables'),
  () => require('./data/stacks'),
  () => require('./data/records'),
  () => require('./data/time'),
  () => require('./data/written-times'),
  () => require('./data/sqlite'),
  () => require('./text/strings'),
  () => require('./text/formatting'),
  () => require('./text/utf8'),
  () => require('./text/regex'),
  () => require('./text/patterns'),
  () => require('./text/encodings'),
  () => require('./text/fields'),
  () => require('./text/shorthand'),
  () => require('./text/csv'),
  () => require('./text/json'),
  () => require('./text/buffers'),
  () => require('./io/input'),
  () => require('./io/rows'),
  () => require('./io/line-editing'),
  () => require('./io/output'),
  () => require('./io/redirection'),
  () => require('./io/named-files'),
  () => require('./io/open-files'),
  () => require('./io/descriptors'),
  () => require('./io/terminal'),
  () => require('./system/arguments'),
  () => require('./system/environment'),
  () => require('./system/users'),
  () => require('./system/filesystem'),
  () => require('./system/processes'),
  () => require('./system/signals'),
  () => require('./system/coprocess'),
  () => require('./system/servers'),
  () => require('./system/tcp'),
  () => require('./system/http'),
  () => require('./system/http-client'),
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
