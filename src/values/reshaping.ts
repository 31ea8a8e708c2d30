/**
 * Makes a function that chooses among a row's keys, such as `pick`, quick for one call with constant keys. It runs the function
 * once for each shape, on a table of markers, and notes where each marker ends up. Later rows just have their cells moved.
 */
import { Fault } from '../os/fault';
import { detach } from '../text/bytes';
import { found } from '../text/spans/arena';
import { changeCase } from '../text/utf8-strings';
import { CELL_SIZE, drafts, heldIn, putPart, slotOf } from './drafts';
import { Shape } from './shape';
import { type Held, RecordIndex } from './spans';
import { Stack } from './stack';
import { Table } from './table';
import { type Atom, Opaque, type Value } from './values';

const MOST_PLANS = 64;

/** A cell of the row, whose number is 0, or of a table inside it. */
class Origin extends Opaque {
  constructor(
    readonly table: number,
    readonly position: number,
  ) {
    super();
  }

  get kind(): string {
    return 'CELL';
  }
}

/** A cell that a dotted key may lead into, with the shape of the table that it holds, if any. */
interface Inner {
  readonly origin: Origin;
  readonly shape: Shape | undefined;
}

interface Result {
  readonly shape: Shape;
  readonly isRow: boolean;
  readonly cells: readonly (Origin | Result)[];
}

interface Plan {
  readonly shape: Shape;
  readonly isRow: boolean;
  /** In the order of their numbers, from 1. */
  readonly inner: readonly Inner[];
  /** Undefined if the function must be run for each row. */
  readonly result: Result | undefined;
}

/** By the number of a table: where its cells are. */
const sources: RecordIndex[] = [];
const opened: number[] = [];

/** Makes the table in a cell the one with a number. Gives undefined if the cell has no container, and null if it has another. */
function openInner(number: number, { table, position }: Origin): Shape | undefined | null {
  const spare = drafts.begin(undefined, 1, false);
  if (spare < 0) return null;
  sources[table].copyCells(opened[table], position, 1, drafts.cellsOf(spare));
  const held = heldIn(drafts.cellsOf(spare));
  if (!(held instanceof RecordIndex)) return held instanceof Table || held instanceof Stack ? null : undefined;
  const shape = held.open(found.start);
  sources[number] = held;
  opened[number] = found.start;
  return shape ?? null;
}

class Rehearsal {
  readonly inner: Inner[] = [];
  isPossible = true;
  private readonly origins = new Map<Value, Origin>();

  /** `paths` are in lower case. */
  markers(number: number, shape: Shape, paths: readonly string[], isRow: boolean): Table {
    const values = shape.keys.map((key, position): Value => {
      const origin = new Origin(number, position);
      const prefix = `${changeCase(key, false)}.`;
      const rests = paths.filter((path) => path.startsWith(prefix)).map((path) => path.slice(prefix.length));
      if (rests.length === 0) return origin;
      const within = openInner(this.inner.length + 1, origin);
      this.isPossible &&= within !== null;
      const innerNumber = this.inner.push({ origin, shape: within ?? undefined });
      const marker = within ? this.markers(innerNumber, within, rests, false) : origin;
      this.origins.set(marker, origin);
      return marker;
    });
    return shape.table(values, isRow);
  }

  resultOf(table: Table): Result {
    const keys = table.keys();
    this.isPossible &&= keys.every((key) => typeof key === 'string');
    const cells = table
      .values()
      .map((value) => this.origins.get(value) ?? (value instanceof Origin ? value : this.resultOf(value as Table)));
    return { shape: Shape.rootedIn(keys as string[]), isRow: table.isRow, cells };
  }
}

function draftOf({ shape, isRow, cells }: Result): number {
  const draft = drafts.begin(shape, cells.length, isRow);
  for (let index = 0, at = drafts.cellsOf(draft); draft >= 0 && index < cells.length; index++, at += CELL_SIZE) {
    const cell = cells[index];
    if (cell instanceof Origin) sources[cell.table].copyCells(opened[cell.table], cell.position, 1, at);
    else {
      const inner = draftOf(cell);
      if (inner < 0) return inner;
      putPart(at, slotOf(drafts), inner);
    }
  }
  return draft;
}

function fits({ inner }: Plan): boolean {
  for (let at = 0; at < inner.length; at++) if (openInner(at + 1, inner[at].origin) !== inner[at].shape) return false;
  return true;
}

export class Reshaping {
  private readonly plans: Plan[] = [];
  private readonly paths: readonly string[];
  private readonly isFlat: boolean;

  constructor(
    names: readonly string[],
    private readonly reshape: (row: Table, keys: Atom[]) => Table,
  ) {
    this.paths = names.map((name) => changeCase(name, false));
    this.isFlat = !names.some((name) => name.includes('.'));
  }

  ofHeld(records: RecordIndex, node: number, keys: Atom[]): Held | undefined {
    const shape = records.open(node);
    if (!shape) return undefined;
    sources[0] = records;
    opened[0] = found.start;
    const result = this.resultFor(shape, records.isRow(node), keys);
    const draft = result ? draftOf(result) : -1;
    return draft < 0 ? undefined : drafts.part(draft);
  }

  ofTable(row: Table, keys: Atom[]): Table {
    const result = this.isFlat && row.shape && this.resultFor(row.shape, row.isRow, keys);
    if (!result) return this.reshape(row, keys);
    const values = (result.cells as Origin[]).map(({ position }) => {
      const value = row.valueAt(position);
      return typeof value === 'string' ? detach(value) : value;
    });
    return result.shape.table(values, result.isRow);
  }

  private resultFor(shape: Shape, isRow: boolean, keys: Atom[]): Result | undefined {
    const { plans } = this;
    for (let at = plans.length - 1; at >= 0; at--)
      if (plans[at].shape === shape && plans[at].isRow === isRow && fits(plans[at])) return plans[at].result;
    if (plans.length === MOST_PLANS) plans.shift();
    const rehearsal = new Rehearsal();
    const markers = rehearsal.markers(0, shape, this.paths, isRow);
    let result: Result | undefined;
    try {
      if (rehearsal.isPossible) result = rehearsal.resultOf(this.reshape(markers, keys));
    } catch (error) {
      // The row itself will raise it.
      if (!(error instanceof Fault)) throw error;
    }
    if (!rehearsal.isPossible) return undefined;
    plans.push({ shape, isRow, inner: rehearsal.inner, result });
    return result;
  }
}
