/** What a file defines, mentions and requires, as far as that shows without running any of it. */
import { findModule } from '../builtins/language/modules/modules';
import { type Part, readPart } from '../compiler/analysis/parts';
import { canRead, readFile } from '../io/files';
import { FILE } from '../os/constants';
import { Fault } from '../os/fault';
import { fileStatus } from '../os/filesystem';
import { isQuotedName, type Occurrence, occurrencesIn } from '../syntax/occurrences';
import { asOwn } from '../syntax/own-names';
import { places, type Source } from '../syntax/place';
import { display } from '../syntax/printer';
import { SyntaxFault } from '../syntax/reader';
import { isList, toArray } from '../values/lists';
import { intern, type List, Pair, Sym, type Value } from '../values/values';

export interface Definition {
  readonly name: string;
  readonly kind: 'function' | 'macro' | 'variable';
  /** As in a usage: `a`, `rest...`. */
  readonly parameters?: readonly string[];
  readonly doc?: string;
  readonly occurrence: Occurrence;
}

function definitionAt(occurrence: Occurrence): Definition {
  const { name } = occurrence.symbol;
  const [definer, , ...rest] = toArray(occurrence.assignment!);
  const [maker, parameters, doc, ...body] =
    rest[0] instanceof Pair && definer === intern('setq') ? toArray(rest[0]) : [definer, ...rest];
  const kind = KINDS.get(maker);
  if (!kind || !isList(parameters)) return { name, kind: 'variable', occurrence };
  const words = toArray(parameters).map((each) => (each instanceof Pair ? `${display(each.car)}...` : display(each)));
  return {
    name,
    kind,
    parameters: words,
    doc: typeof doc === 'string' && body.length > 0 ? doc : undefined,
    occurrence,
  };
}

const KINDS = new Map<Value, Definition['kind']>([
  [intern('defun'), 'function'],
  [intern('lambda'), 'function'],
  [intern('defmac'), 'macro'],
  [intern('macro'), 'macro'],
]);

/** The name that a call of `require` has written out. */
export function moduleNamedIn({ cdr: args }: Pair): string | undefined {
  const argument = args?.car ?? null;
  return isQuotedName(argument) ? (argument.cdr!.car as Sym).name : typeof argument === 'string' ? argument : undefined;
}

export class Outline implements Part {
  readonly role = 'program';
  readonly source: Source;
  readonly forms: List;
  readonly errors: readonly SyntaxFault[];
  readonly occurrences: readonly Occurrence[];
  /** Each assignment of a global. */
  readonly definitions: readonly Definition[];
  /** The calls of `require`. */
  readonly requires: readonly Pair[];

  constructor(source: Source) {
    ({ source: this.source, forms: this.forms, errors: this.errors } = readPart(source, 'program', true));
    this.occurrences = occurrencesIn(this.forms);
    const globals = this.occurrences.filter(({ binding }) => !binding);
    this.definitions = globals.filter(({ assignment, isInTemplate }) => assignment && !isInTemplate).map(definitionAt);
    this.requires = globals.flatMap(({ symbol, pair, list }) =>
      symbol.name === 'require' && pair === list ? list : [],
    );
  }

  /** The global that an occurrence stands for. That differs from its symbol only in a template. */
  globalAt({ symbol }: Occurrence): Sym {
    return asOwn(symbol, this.forms ? places.get(this.forms) : undefined);
  }
}

const LARGEST_SOURCE = 16 * 1024 * 1024;

/** The outlines of the files that have been asked for, each kept while its text stays the same. */
export class Outlines {
  private readonly known = new Map<string, Outline>();

  /** `unsaved` gives the text that an editor has for a path. */
  constructor(private readonly unsaved: (path: string) => string | undefined = () => undefined) {}

  of(source: Source): Outline {
    if (this.known.get(source.name)?.source.text !== source.text) this.known.set(source.name, new Outline(source));
    return this.known.get(source.name)!;
  }

  /** Undefined unless it is a regular file that can be read. Opening any other might never end. */
  at(path: string): Outline | undefined {
    const text = this.unsaved(path) ?? this.saved(path);
    return text === undefined ? undefined : this.of({ name: path, text, workingFolder: '.' });
  }

  pathRequiredBy(call: Pair, { source }: Outline): string | undefined {
    const name = moduleNamedIn(call);
    try {
      return name ? findModule(name, source) : undefined;
    } catch (error) {
      if (error instanceof Fault) return undefined;
      throw error;
    }
  }

  /** The file itself, and then the modules in Munger that it requires, directly or not. */
  reachedFrom(first: Outline): Outline[] {
    const reached = new Set([first]);
    for (const outline of reached)
      for (const call of outline.requires) {
        const path = this.pathRequiredBy(call, outline);
        const module = path?.endsWith('.munger') && this.at(path);
        if (module) reached.add(module);
      }
    return [...reached];
  }

  /** An editor does not count a byte-order mark among the characters of the first line. */
  private saved(path: string): string | undefined {
    const status = fileStatus(path);
    const isSource = typeof status !== 'number' && status.type === FILE.S_IFREG && status.size <= LARGEST_SOURCE;
    return isSource && canRead(path) ? readFile(path).replace(/^\xef\xbb\xbf/, '') : undefined;
  }
}
