import { Layout } from '../../values/layout';
import { Shape } from '../../values/shape';
import { foldName } from '../csv/scanner';

/** For rows that all have these columns, so that any other is a mistake. Another letter case is the same column. */
export function fixedColumns(names: readonly string[]): Layout {
  const folded = names.map(foldName);
  return Layout.of(Shape.rootedIn(names, { columnLike: (name) => names[folded.indexOf(foldName(name))] }), true);
}
