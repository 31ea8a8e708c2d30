/** The text that `help` prints. */
import { lambdaOf } from '../../../compiler/resolve/reach';
import { Fault } from '../../../os/fault';
import type { Interpreter } from '../../../runtime/interpreter';
import { unboundMessage } from '../../../syntax/advice';
import { excerpt } from '../../../syntax/printer';
import { intern, type Value } from '../../../values/values';
import { closureEntry, type Entry, modules, programEntries, referenceEntries, rootOf } from './entries';
import { untraced } from './tracing';

const HELP_WIDTH = 76;

function filled(text: string): string {
  const fill = (paragraph: string): string =>
    `${paragraph} `.replace(new RegExp(`(.{1,${HELP_WIDTH}}|\\S+) `, 'g'), '  $1\n');
  return text
    .split('\n')
    .map((paragraph) => (paragraph.startsWith('- ') ? fill(paragraph).replace(/\n(?=.)/g, '\n  ') : fill(paragraph)))
    .join('');
}

function describe({ usage, kind, doc }: Entry): string {
  return `${usage}${kind === 'function' ? '' : `  [${kind}]`}\n${doc && filled(doc)}`;
}

export function contents(vm: Interpreter): string {
  const entries = [...referenceEntries(vm), ...programEntries(vm)];
  const topics = [...new Set(entries.map(({ topic }) => topic))];
  const names = (title: string): string[] => entries.filter(({ topic }) => topic === title).map(({ name }) => name);
  const lists = topics.map((title) => `${title}\n${filled(names(title).join(' '))}`).join('');
  return `${lists}Modules, for require: ${[...modules().keys()].join(' ')}\n(help 'name) explains a name or a module.\n`;
}

/** Those that have it in their names come first. */
export function mentioning(vm: Interpreter, word: string): string {
  const has = (text: string): boolean => text.toLowerCase().includes(word.toLowerCase());
  const all = [...referenceEntries(vm), ...[...modules().values()].flat(), ...programEntries(vm)];
  const entries = [...new Map(all.map((entry) => [entry.usage, entry])).values()]
    .filter(({ usage, doc }) => has(usage) || has(doc))
    .sort((a, b) => Number(has(b.name)) - Number(has(a.name)));
  const brief = (entry: Entry): string => describe({ ...entry, doc: entry.doc.split(/(?<=\.)\s/)[0] });
  return entries.map(brief).join('') || `No entry mentions ${excerpt(word)}.\n`;
}

/** For a module, or a function of one that has not been required. */
function moduleHelp(vm: Interpreter, name: string): string | undefined {
  const loaded = programEntries(vm).filter(({ topic }) => topic === `The module ${rootOf(name)}`);
  if (loaded.length > 0 && !modules().has(name)) return loaded.map(describe).join('');
  for (const [module, entries] of modules()) {
    const shown = module === name ? entries : entries.filter((entry) => entry.name === name);
    if (shown.length > 0) return `After (require "${module}"):\n${shown.map(describe).join('')}`;
  }
  return undefined;
}

export function helpFor(vm: Interpreter, name: string, value: Value | undefined): string {
  const inModule = value === undefined ? moduleHelp(vm, name) : undefined;
  if (inModule) return inModule;
  if (value === undefined) throw new Fault(unboundMessage(name, vm.boundNames()));
  const shown = untraced(value);
  const entry = referenceEntries(vm).find((each) => vm.library.cell(intern(each.name)).value === shown);
  const lambda = lambdaOf(shown);
  if (entry || lambda) return describe(entry ?? closureEntry(name, shown, lambda!));
  return `${name} is ${excerpt(value)}\n`;
}
