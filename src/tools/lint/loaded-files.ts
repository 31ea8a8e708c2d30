/** Finds the files that a program loads, where their names can be told without running it. */
import { findModule, realFile } from '../../builtins/language/modules/modules';
import type { Loader } from '../../compiler/analysis/analyze';
import { readPart } from '../../compiler/analysis/parts';
import type { Node } from '../../compiler/tree/node';
import { readFile } from '../../io/files';
import { Fault } from '../../os/fault';
import type { Diagnostic } from '../../runtime/diagnostic';
import { dirname } from '../../text/paths';
import { call, Procedure, Sym, type Value } from '../../values/values';
import { Outlines } from '../outline';

/** The built-ins that are run to work out a name. */
const PATH_BUILDERS = ['join', 'concat_text', 'stringify', 'libdir'];

function valueOf(node: Node): Value | undefined {
  if (node.kind === 'constant') return node.value;
  if (node.kind !== 'builtin' || !PATH_BUILDERS.includes(node.intrinsic.name)) return undefined;
  const args = node.parts.map(valueOf);
  return args.every((arg) => typeof arg === 'string') ? call(new Procedure(node.intrinsic, null), ...args) : undefined;
}

function nameIn({ parts }: Node<'builtin'>): string | undefined {
  const value = valueOf(parts[0]);
  return value instanceof Sym ? value.name : typeof value === 'string' ? value : undefined;
}

function pathOf({ intrinsic, at }: Node<'builtin'>, name: string): string | undefined {
  const from = at.place!.source;
  // A file that is not there yet may be written before it is loaded.
  return intrinsic.name === 'require' ? findModule(name, from) : [name, `${dirname(from.name)}/${name}`].find(realFile);
}

export class LoadedFiles {
  readonly failures: Diagnostic[] = [];

  constructor(private readonly outlines = new Outlines()) {}

  readonly loader: Loader = (node) => {
    try {
      const name = nameIn(node);
      const bundled = node.at.place!.source.bundled?.get(name!);
      if (bundled) return bundled.name.endsWith('.cjs') ? bundled.text : readPart(bundled, 'program', true);
      const path = name === undefined ? undefined : pathOf(node, name);
      if (path === undefined) return undefined;
      return path.endsWith('.cjs') ? readFile(path) : this.outlines.at(path);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const message = `${node.intrinsic.name}: ${error.message}`;
      this.failures.push({ rule: 'missing-file', severity: 'error', message, place: node.at.place });
      return undefined;
    }
  };
}
