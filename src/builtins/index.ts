/** Every topic of built-ins, and the interpreter that has them all. A topic is loaded when one of its names is first used. */
import { type Catalog, Compiler } from '../compiler/compiler';
import type { Topic } from '../runtime/declare';
import { type Host, Interpreter } from '../runtime/interpreter';

/** In the order of the reference. Each module exports one `Topic`. */
const MODULES: readonly (() => object)[] = [
  () => require('./evaluation'),
  () => require('./modules'),
  () => require('./session/session'),
  () => require('./inspection'),
  () => require('./lists'),
  () => require('./predicates'),
  () => require('./arithmetic'),
  () => require('./mathematics'),
  () => require('./conversions'),
  () => require('./strings'),
  () => require('./formatting'),
  () => require('./utf8'),
  () => require('./regex'),
  () => require('./encodings'),
  () => require('./csv'),
  () => require('./tables'),
  () => require('./stacks'),
  () => require('./records'),
  () => require('./json'),
  () => require('./time'),
  () => require('./sqlite'),
  () => require('./arguments'),
  () => require('./environment'),
  () => require('./users'),
  () => require('./line-editing'),
  () => require('./input'),
  () => require('./parallel/fold'),
  () => require('./fields'),
  () => require('./string-streams'),
  () => require('./output'),
  () => require('./redirection'),
  () => require('./buffers'),
  () => require('./open-files'),
  () => require('./filesystem'),
  () => require('./processes'),
  () => require('./programs'),
  () => require('./signals'),
  () => require('./child'),
  () => require('./descriptors'),
  () => require('./network'),
  () => require('./daemon'),
  () => require('./terminal'),
  () => require('./http'),
];

/** For each module, the names that it declares, with a blank before and after each. Written in by the build. */
declare const BUNDLED_NAMES: readonly string[];

function topicIn(load: () => object): Topic {
  return Object.values(load()).find((exported) => Array.isArray(exported.builtins));
}

export const CATALOG: Catalog = {
  topics: () => MODULES.map(topicIn),
  topicOf(name) {
    const index = BUNDLED_NAMES.findIndex((names) => names.includes(` ${name} `));
    return index < 0 ? undefined : topicIn(MODULES[index]);
  },
};

export function createInterpreter(host: Host): Interpreter {
  return new Interpreter(host, (vm) => new Compiler(vm, CATALOG));
}
