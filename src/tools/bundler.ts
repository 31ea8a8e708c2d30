/** `--bundle`: gathers a script and all that it requires, and runs none of it. */
import { createRequire, isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { compileFunction } from 'node:vm';
import { MODULE_PARAMETERS } from '../builtins/language/modules/bundled-plug-ins';
import { libraryFolder } from '../builtins/language/modules/library-folder';
import { findModule } from '../builtins/language/modules/modules';
import { resolvePath } from '../io/file-names';
import { readFile } from '../io/files';
import { Fault } from '../os/fault';
import { fromBytes, toBytes } from '../os/process';
import { type Diagnostic, warning } from '../runtime/diagnostic';
import { DataFault } from '../runtime/errors';
import { Interpreter } from '../runtime/interpreter';
import { type BundledFile, packBundle } from '../syntax/bundle-format';
import { type Place, places, type Source } from '../syntax/place';
import { parse } from '../syntax/reader';
import { isBundle } from '../syntax/source-file';
import { symbolsIn, toArray } from '../values/lists';
import { intern, Pair, Sym, type Value } from '../values/values';
import { moduleNamedIn } from './outline';

const [REQUIRE, LOAD, LIBDIR] = ['require', 'load', 'libdir'].map((name) => intern(name));
const COMMENTS = /^[ \t]*(?:\/\/.*|\/\*[^]*?\*\/)/gm;
const JAVASCRIPT_REQUIRE = /(?<![\w$.])require\s*\(\s*(?:(['"`])([^'"`$\n]+)\1\s*\))?/g;

/** Quoted ones too, since a macro's template may become code. */
function callsOf(head: Sym, form: Value): Pair[] {
  if (!(form instanceof Pair)) return [];
  const inside = toArray(form).flatMap((each) => callsOf(head, each));
  return form.car === head && form.cdr?.cdr === null && !symbolsIn(form).includes(LIBDIR) ? [form, ...inside] : inside;
}

class Bundler {
  readonly mistakes: Diagnostic[] = [];
  /** By real path. */
  readonly files = new Map<string, BundledFile>();
  private readonly root: string;
  private readonly installed = `${resolvePath(libraryFolder())}/`;

  constructor(
    private readonly vm: Interpreter,
    private readonly script: string,
  ) {
    readFile(script);
    const real = resolvePath(script) as string;
    this.root = posix.dirname(real);
    this.add(real, posix.isAbsolute(script) ? posix.basename(script) : script);
  }

  /** Gives its name in the bundle, which tells nothing of the folders above the script's. */
  private add(path: string, name = this.nameFor(path)): string {
    const known = this.files.get(path);
    if (known) return known.name;
    const isMunger = this.files.size === 0 || path.endsWith('.munger');
    const source = { name, text: readFile(path) };
    const requires = new Map<string, string>();
    this.files.set(path, { ...source, requires });
    if (isMunger) this.addModules(source, path, requires);
    else if (!path.endsWith('.json')) this.addJavaScript(source, path, requires);
    return name;
  }

  private nameFor(path: string): string {
    return posix.join(posix.isAbsolute(this.script) ? '' : posix.dirname(this.script), posix.relative(this.root, path));
  }

  private addModules(source: Source, path: string, requires: Map<string, string>): void {
    if (isBundle(source.text)) throw new DataFault(`${source.name} is a bundle already`);
    const { forms, errors } = parse(source);
    for (const { message, place } of errors) this.refuse(`syntax error: ${message}`, place);
    for (const call of callsOf(REQUIRE, forms)) {
      const given = moduleNamedIn(call);
      try {
        if (given === undefined) throw new Fault('a bundle needs the name of each module written out');
        const found = findModule(given, { name: path, text: '', workingFolder: '/' });
        if (!found.startsWith(this.installed)) requires.set(given, this.add(found));
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        this.refuse(`require: ${error.message}`, places.get(call));
      }
    }
    for (const call of callsOf(LOAD, forms))
      this.vm.diagnostics.report(
        warning('not-bundled', 'load reads its file when the bundle runs; require would put it in', {
          place: places.get(call),
        }),
      );
  }

  private addJavaScript(source: Source, path: string, requires: Map<string, string>): void {
    try {
      compileFunction(fromBytes(source.text), MODULE_PARAMETERS);
    } catch (error) {
      throw new Fault(`${source.name} is not CommonJS, so no bundle can hold it: ${toBytes((error as Error).message)}`);
    }
    const code = source.text.replace(COMMENTS, (comment) => ' '.repeat(comment.length));
    for (const { 2: given, index: offset } of code.matchAll(JAVASCRIPT_REQUIRE)) {
      if (given && isBuiltin(given)) continue;
      const found = given && this.resolve(given, path);
      if (found) requires.set(given, this.add(found));
      // A package often tries for others that it can do without.
      else if (!path.includes('/node_modules/'))
        this.refuse(
          `require: ${given ? `no module "${given}"` : 'a bundle needs the name of each module written out'}`,
          { source, offset },
        );
    }
  }

  private resolve(name: string, from: string): string | undefined {
    try {
      return toBytes(createRequire(fromBytes(from)).resolve(fromBytes(name)));
    } catch {
      return undefined;
    }
  }

  private refuse(message: string, place: Place | undefined): void {
    this.mistakes.push({ rule: 'missing-file', severity: 'error', message, place });
  }
}

/** The options in the script's own first line are kept. */
function interpreterLineFor({ text }: BundledFile): string {
  const options = /^#!.*?\bmunger[ \t]+(\S.*)/.exec(text)?.[1];
  return options ? `#!/usr/bin/env -S munger ${options}` : '#!/usr/bin/env munger';
}

export function writeBundle(vm: Interpreter, script: string): never {
  const { files, mistakes } = new Bundler(vm, script);
  for (const mistake of mistakes) vm.diagnostics.report(mistake);
  if (mistakes.length > 0) return vm.exit(1);
  const all = [...files.values()];
  vm.streams.stdout.write(packBundle(interpreterLineFor(all[0]), all));
  return vm.exit(0);
}
