/**
 * Makes a function that chooses among a row's keys, such as `pick`, quick for one call with constant keys. It runs the function
 * once for each layout, on a table of markers, and notes where each marker ends up. Later rows just get the layout of the result.
 */
import { Fault } from '../os/fault';
import { detach } from '../text/bytes';
import { found } from '../text/spans/arena';
import { changeCase } from '../text/utf8-strings';
import { cellOf, drafts, NO_DRAFT, ownCell, putOwn } from './drafts';
import { Layout } from './layout';
import { Shape } from './shape';
import { type Base, type Held, opened, RecordIndex } from './spans';
import { Stack } from './stack';
import { Table } from './table';
import { type Atom, Opaque, type Value } from './values';

const MOST_PLANS = 64;

/** Stands for a cell of the row, whose number is 0, or of a table inside it. */
class Marker extends Opaque {
  constructor(
    readonly table: number,
    readonly origin: number,
  ) {
    super();
  }

  get kind(): string {
    return 'CELL';
  }
}

/** A cell that a dotted key may lead into, with the layout of the table that it holds, if any. */
interface Inner {
  readonly marker: Marker;
  readonly layout: Layout | undefined;
}

interface Result {
  readonly layout: Layout;
  /** The table whose cells it has. Each of its own is an own cell of that, or another result. */
  readonly table: number;
  readonly own: readonly (number | Result)[];
}

interface Plan {
  readonly layout: Layout;
  /** In the order of their numbers, from 1. */
  readonly inner: readonly Inner[];
  /** Undefined if the function must be run for each row. */
  readonly result: Result | undefined;
}

/** By the number of a table: what opening it has given. */
const tables: { base: Base | undefined; node: number; own: number }[] = [];

function keepOpen(number: number): void {
  const table = (tables[number] ??= { base: undefined, node: 0, own: 0 });
  table.base = opened.base;
  table.node = opened.node;
  table.own = opened.own;
}

/** Opens the table in a cell under a number. Gives undefined if the cell has no container, and null if it has another. */
function openInner(number: number, { table, origin }: Marker): Layout | undefined | null {
  const { base, node, own } = tables[table];
  const held = cellOf(origin, base, node, own);
  if (!(held instanceof RecordIndex)) return held instanceof Table || held instanceof Stack ? null : undefined;
  const layout = held.open(found.start);
  keepOpen(number);
  return layout ?? null;
}

class Rehearsal {
  readonly inner: Inner[] = [];
  isPossible = true;
  private readonly markers = new Map<Value, Marker>();

  /** `paths` are in lower case. */
  tableFor(number: number, { shape, origins, isRow }: Layout, paths: readonly string[]): Table {
    const values = shape!.keys.map((key, position): Value => {
      const marker = new Marker(number, origins[position]);
      const prefix = `${changeCase(key, false)}.`;
      const rests = paths.filter((path) => path.startsWith(prefix)).map((path) => path.slice(prefix.length));
      const layout = rests.length > 0 ? openInner(this.inner.length + 1, marker) : undefined;
      this.isPossible &&= layout !== null;
      if (rests.length > 0) this.inner.push({ marker, layout: layout ?? undefined });
      const value = layout ? this.tableFor(this.inner.length, layout, rests) : marker;
      this.markers.set(value, marker);
      return value;
    });
    return shape!.table(values, isRow);
  }

  resultOf(made: Table): Result {
    const keys = made.keys();
    const cells = made.values().map((value) => this.markers.get(value) ?? this.resultOf(value as Table));
    const [table = 0, ...others] = new Set(cells.flatMap((cell) => (cell instanceof Marker ? cell.table : [])));
    this.isPossible &&= others.length === 0 && keys.every((key) => typeof key === 'string');
    const own: (number | Result)[] = [];
    const origins = cells.map((cell) => {
      if (!(cell instanceof Marker)) return -own.push(cell);
      return cell.origin < 0 ? -own.push(~cell.origin) : cell.origin;
    });
    return { layout: new Layout(Shape.rootedIn(keys as string[]), origins, made.isRow), table, own };
  }
}

function draftOf({ layout, table, own }: Result): number {
  const source = tables[table];
  const draft = drafts.begin(layout, source.base, source.node);
  for (let number = 0; draft !== NO_DRAFT && number < own.length; number++) {
    const cell = own[number];
    const inner = typeof cell === 'number' ? 0 : draftOf(cell);
    if (inner === NO_DRAFT) return inner;
    const held = typeof cell === 'number' ? ownCell(source.own, cell) : drafts.held(inner);
    putOwn(drafts.ownOf(draft), number, held, found.start, found.end);
  }
  return draft;
}

function fits({ inner }: Plan): boolean {
  for (let at = 0; at < inner.length; at++) if (openInner(at + 1, inner[at].marker) !== inner[at].layout) return false;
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
    const layout = records.open(node);
    keepOpen(0);
    const result = layout && this.resultFor(layout, keys);
    const draft = result ? draftOf(result) : NO_DRAFT;
    return draft === NO_DRAFT ? undefined : drafts.held(draft);
  }

  ofTable(row: Table, keys: Atom[]): Table {
    const result = this.isFlat && row.shape && this.resultFor(Layout.of(row.shape, row.isRow), keys);
    if (!result) return this.reshape(row, keys);
    const { shape, origins, isRow } = result.layout;
    const values = origins.map((origin) => {
      const value = row.valueAt(origin);
      return typeof value === 'string' ? detach(value) : value;
    });
    return shape!.table(values, isRow);
  }

  private resultFor(layout: Layout, keys: Atom[]): Result | undefined {
    const { plans } = this;
    for (let at = plans.length - 1; at >= 0; at--)
      if (plans[at].layout === layout && fits(plans[at])) return plans[at].result;
    return this.rehearse(layout, keys);
  }

  private rehearse(layout: Layout, keys: Atom[]): Result | undefined {
    const rehearsal = new Rehearsal();
    const markers = rehearsal.tableFor(0, layout, this.paths);
    let result: Result | undefined;
    try {
      if (rehearsal.isPossible) result = rehearsal.resultOf(this.reshape(markers, keys));
    } catch (error) {
      // The row itself will raise it.
      if (!(error instanceof Fault)) throw error;
    }
    if (!rehearsal.isPossible) result = undefined;
    if (this.plans.push({ layout, inner: rehearsal.inner, result }) > MOST_PLANS) this.plans.shift();
    return result;
  }
}
