/**
 * Where the cells of a row come from. Most are those of a record in the block, its *base*, and the others are its own.
 * Changing a row changes its layout, and each change is worked out once.
 */
import { detach } from '../text/bytes';
import { Shape } from './shape';

export class Layout {
  /** Where the arena keeps it, if it does. */
  slot = 0;
  /** What a writer has worked out for it, by the depth at which it was written. */
  readonly plans: { readonly writer: object }[] = [];
  readonly ownCount: number;
  private settings: Map<string, Setting> | undefined = undefined;
  /** By the position that each lacks. */
  private readonly shorter: (Layout | undefined)[] = [];
  private last: Setting | undefined = undefined;

  /** A list has no shape. An origin is a position in the base, or the complement of the number of an own cell. */
  constructor(
    readonly shape: Shape | undefined,
    readonly origins: readonly number[],
    readonly isRow: boolean,
  ) {
    this.ownCount = origins.reduce((count, origin) => Math.max(count, -origin), 0);
  }

  /** That of a record as it was read. */
  static of(shape: Shape, isRow: boolean): Layout {
    return (shape.layouts[Number(isRow)] ??= new Layout(
      shape,
      shape.keys.map((_, position) => position),
      isRow,
    ));
  }

  /** One whose cells are all its own. */
  static ofOwn(shape: Shape | undefined, size: number): Layout {
    return new Layout(
      shape,
      Array.from({ length: size }, (_, index) => ~index),
      false,
    );
  }

  /** Undefined if the keys are too many and varied to be worth it. */
  setting(key: string): Setting | undefined {
    if (this.last?.key === key) return this.last;
    let setting = this.settings?.get(key);
    if (!setting && (setting = this.workOut(key))) (this.settings ??= new Map()).set(setting.key, setting);
    return (this.last = setting);
  }

  /** Undefined if it has no such key. */
  without(key: string): Layout | undefined {
    const { shape, origins, isRow } = this;
    const position = shape!.positionOf(key);
    if (position < 0 || this.shorter[position] || !shape!.hasRoomForMore()) return this.shorter[position];
    const rest = Shape.rootedIn(shape!.keys.toSpliced(position, 1), shape!.schema);
    return (this.shorter[position] = new Layout(rest, origins.toSpliced(position, 1), isRow));
  }

  private workOut(key: string): Setting | undefined {
    const { shape, origins, ownCount, isRow } = this;
    const position = shape!.positionOf(key);
    const next = position < 0 ? shape!.with(key) : shape!;
    if (!next?.hasRoomForMore()) return undefined;
    if (position >= 0 && origins[position] < 0) return { key: detach(key), layout: this, cell: ~origins[position] };
    const changed = position < 0 ? [...origins, ~ownCount] : origins.with(position, ~ownCount);
    return { key: detach(key), layout: new Layout(next, changed, isRow), cell: ownCount };
  }
}

/** What a row's layout is once a key has been set, and which of its own cells has the value. */
interface Setting {
  readonly key: string;
  readonly layout: Layout;
  readonly cell: number;
}
