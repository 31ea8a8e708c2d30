/** The different values that a form has had, numbered in the order in which they first came. */
import { encodeJson } from '../../../formats/json/encode';
import { detach } from '../../../text/bytes';
import { bytes } from '../../../text/spans/arena';
import { Table } from '../../../values/table';
import { HugeInteger, Opaque, Pair, Real, type Value } from '../../../values/values';

export class Distinct {
  readonly values: Value[] = [];
  private readonly ofAtoms = new Table();
  /** By their JSON. */
  private ofContainers: Table | undefined = undefined;

  numberOfSpan(start: number, end: number): number {
    const { ofAtoms, values } = this;
    if (!ofAtoms.takesSpan(start, end)) return this.numberOf(bytes.latin1Slice(start, end));
    const known = ofAtoms.getBySpan(start, end) as number | undefined;
    if (known !== undefined) return known;
    ofAtoms.setBySpan(start, end, values.length);
    return values.push(bytes.latin1Slice(start, end)) - 1;
  }

  /** 1 and 1.0 are the same, and so are two containers with the same contents. */
  numberOf(value: Value): number {
    const isContainer = value === null || value instanceof Pair || value instanceof Opaque;
    const isWhole = value instanceof Real && !(value instanceof HugeInteger) && Number.isSafeInteger(value.value);
    const table = isContainer ? (this.ofContainers ??= new Table()) : this.ofAtoms;
    const key = isContainer ? encodeJson(value) : isWhole ? value.value + 0 : value;
    const known = table.get(key) as number | undefined;
    if (known !== undefined) return known;
    table.set(key, this.values.length);
    return this.values.push(typeof value === 'string' ? detach(value) : value) - 1;
  }
}
