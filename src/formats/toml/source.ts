/** A TOML file is one record, which is written back as JSON. Its dates and times are text, as in ISO 8601. */
import type * as Toml from 'smol-toml';
import type { Input } from '../../io/input';
import { Fault, InputFault } from '../../os/fault';
import { loading } from '../../os/packages';
import { toBytes } from '../../os/process';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import type { Value } from '../../values/values';
import { valueOfScalar } from '../documents/scalars';
import { DocumentSource, wholeText } from '../documents/source';
import { MAX_DEPTH } from '../json/model';
import { JsonWriter } from '../json/writer';
import type { SourceContext } from '../records';

function valueOf(given: unknown, depth: number): Value {
  if (depth > MAX_DEPTH) throw new Fault(`bad TOML: it is nested more than ${MAX_DEPTH} deep`);
  if (given instanceof Date) return given.toISOString().replace('.000', '');
  if (Array.isArray(given)) return new Stack(given.map((item) => valueOf(item, depth + 1)));
  if (typeof given !== 'object') return valueOfScalar(given);
  return Table.from(Object.entries(given!).map(([key, item]) => [toBytes(key), valueOf(item, depth + 1)]));
}

export function openToml(input: Input, around: SourceContext): DocumentSource {
  const { parse, TomlError } = loading('smol-toml', () => require('smol-toml') as typeof Toml);
  try {
    const value = valueOf(parse(wholeText(input, around, 'TOML'), { integersAsBigInt: true }), 0);
    return new DocumentSource(input, around, [{ value, lines: [1] }], (destination) => new JsonWriter(destination));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split('\n')[0].replace('Invalid TOML document: ', '');
    throw new InputFault(around.place(error.line), `bad TOML at column ${error.column}: ${toBytes(cause)}`);
  }
}
