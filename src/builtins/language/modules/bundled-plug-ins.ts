/** Runs the JavaScript files of a bundle as CommonJS modules. They have no files, so Node cannot do that. */
import { posix } from 'node:path';
import { compileFunction } from 'node:vm';
import { fromBytes, toBytes } from '../../../os/process';
import type { Source } from '../../../syntax/place';

export const MODULE_PARAMETERS = ['exports', 'require', 'module', '__filename', '__dirname'];

export class BundledPlugIns {
  private readonly modules = new Map<Source, { exports: unknown }>();

  exportsOf(source: Source): unknown {
    const known = this.modules.get(source);
    if (known) return known.exports;
    const module = { exports: {} };
    const [filename, text] = [source.name, source.text.replace(/^\xef\xbb\xbf/, '')].map(fromBytes);
    const requireFrom = (name: string): unknown => {
      const other = source.bundled!.get(toBytes(name));
      // This leaves only Node's own modules.
      return other ? this.exportsOf(other) : require(name.startsWith('node:') ? name : `node:${name}`);
    };
    this.modules.set(source, module);
    try {
      if (filename.endsWith('.json')) module.exports = JSON.parse(text);
      else {
        const body = compileFunction(text, MODULE_PARAMETERS, { filename });
        body.call(module.exports, module.exports, requireFrom, module, filename, posix.dirname(filename));
      }
    } catch (thrown) {
      this.modules.delete(source);
      throw thrown;
    }
    return module.exports;
  }
}
