/** Searches a buffer in either direction, a line at a time and without the line feeds. */
import type { Pattern } from '../../../regex/pattern';
import type { LineBuffer } from '../../../text/lines/line-buffer';

export interface BufferPosition {
  readonly line: number;
  readonly column: number;
}

export interface Found extends BufferPosition {
  readonly length: number;
}

export interface Route {
  readonly backward: boolean;
  readonly wrap: boolean;
}

/** The nearest match, other than one that starts just at `origin`. */
export function findInBuffer(
  buffer: LineBuffer,
  pattern: Pattern,
  origin: BufferPosition,
  route: Route,
): Found | undefined {
  const { backward, wrap } = route;

  /** The first match in the direction of travel among those that start from `low` to just before `high`. */
  function inLine(line: number, low: number, high: number): Found | undefined {
    const whole = buffer.get(line);
    const text = whole.endsWith('\n') ? whole.slice(0, -1) : whole;
    let found: Found | undefined;
    for (let from = low; pattern.search(text, from) && pattern.start < high;) {
      const { start, end } = pattern;
      if (line !== origin.line || start !== origin.column) found = { line, column: start, length: end - start };
      if (found && !backward) break;
      from = end > start ? end : pattern.stepOver(text, end);
    }
    return found;
  }

  const beforeOrigin = (): Found | undefined => inLine(origin.line, 0, origin.column);
  const afterOrigin = (): Found | undefined => inLine(origin.line, Math.max(origin.column, 0), Infinity);

  let found = backward ? beforeOrigin() : afterOrigin();
  for (let line = origin.line; !found;) {
    line += backward ? -1 : 1;
    if (line < 1 || line > buffer.length) {
      if (!wrap) return undefined;
      line = backward ? buffer.length : 1;
    }
    if (line === origin.line) return backward ? afterOrigin() : beforeOrigin();
    found = inLine(line, 0, Infinity);
  }
  return found;
}
