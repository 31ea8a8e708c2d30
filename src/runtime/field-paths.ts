/** What the compiler and the built-ins share about `$name` and the loop that it is used in. */
import type { Place, Source } from '../syntax/place';
import { isWildcard, type Key, keyText, spellField } from '../syntax/shorthand';
import { Opaque } from '../values/values';
import { type Diagnostic, warning } from './diagnostic';

export class FieldPath extends Opaque {
  /** As it is written. */
  readonly name: string;
  /** For `$3` and the like. */
  readonly position: number | undefined;
  /** The column that flattening would give it, if it has several keys. */
  readonly dotted: string | undefined;
  /** It has a wildcard, and so gives a list. */
  readonly isMany: boolean;
  /** It is in a step after `-p`, where the record is the code's value. */
  isOfValue = false;
  isSeen = false;
  isAssigned = false;
  /** A record that lacked it had a key that is spelt nearly so. */
  isNearMiss = false;
  /** Once a record has lacked it: what to say if all do. */
  absence: string | undefined = undefined;

  constructor(
    readonly keys: readonly Key[],
    readonly place: Place | undefined,
  ) {
    super();
    this.name = spellField(keys);
    this.position = keys.length === 1 && typeof keys[0] === 'number' ? keys[0] : undefined;
    this.dotted = keys.length > 1 ? keys.map(keyText).join('.') : undefined;
    this.isMany = keys.some(isWildcard);
  }

  get kind(): string {
    return 'FIELD';
  }
}

/** The column that some code takes a value from. With `lookup`, the table may not be the current record. */
export class NamedColumn extends Opaque {
  constructor(
    readonly path: FieldPath,
    readonly isOfRecord: boolean,
  ) {
    super();
  }

  get kind(): string {
    return 'COLUMN';
  }
}

export type Finding = Pick<FieldPath, 'name' | 'isSeen' | 'absence' | 'isNearMiss'>;

export class FieldPaths {
  readonly byName = new Map<string, FieldPath>();
  /** The options whose fields are those of the code's value, and so are not the code's fields of the same names. */
  readonly ofValue = new Set<Source | undefined>();
  private readonly columns = new Map<string, NamedColumn>();

  /** Each is made once, so that two mentions of a field are the same code. */
  column(keys: readonly Key[], isOfRecord: boolean): NamedColumn {
    const name = `${isOfRecord} ${spellField(keys)}`;
    if (!this.columns.has(name)) this.columns.set(name, new NamedColumn(new FieldPath(keys, undefined), isOfRecord));
    return this.columns.get(name)!;
  }

  /** `within` names the table that the keys are for, if that is not the current record. */
  of(keys: readonly Key[], place: Place | undefined, within = ''): FieldPath {
    const path = new FieldPath(keys, place);
    path.isOfValue = !within && this.ofValue.has(place?.source);
    const name = (path.isOfValue ? '-p ' : within) + path.name;
    if (!this.byName.has(name)) this.byName.set(name, path);
    return this.byName.get(name)!;
  }

  /** Warnings of the keys that were asked for and that no record had. Each is given once. */
  takeAbsent(): Diagnostic[] {
    return [...this.byName.values()].flatMap((path) => {
      const { isSeen, absence, place } = path;
      path.isSeen ||= absence !== undefined;
      // Code that sets a key may well ask for it first, to give it a default.
      const isMeant = path.isAssigned && !path.isNearMiss;
      return isSeen || !absence || isMeant ? [] : warning('absent-key', absence, { place });
    });
  }

  /** What a worker has found out, for the `learn` of its parent. */
  get findings(): Finding[] {
    return [...this.byName].map(([name, { isSeen, absence, isNearMiss }]) => ({ name, isSeen, absence, isNearMiss }));
  }

  learn(findings: readonly Finding[]): void {
    for (const { name, isSeen, absence, isNearMiss } of findings) {
      const path = this.byName.get(name);
      if (path) path.isSeen ||= isSeen;
      if (path && path.absence === undefined) Object.assign(path, { absence, isNearMiss });
    }
  }
}
