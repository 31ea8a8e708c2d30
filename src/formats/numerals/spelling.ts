/** Numbers as people write them: with a decimal point or comma, and with marks between groups of digits. */

export type DecimalMark = '.' | ',';

/** For each decimal mark with which a text is a number, that number in plain notation. */
export type Interpretations = Partial<Record<DecimalMark, string>>;

/** Space, apostrophe, and in UTF-8 the no-break space, the narrow one and the curly apostrophe. */
const GAPS = /(?<=\d)(?:[ ']|\xc2\xa0|\xe2\x80[\xaf\x99])(?=\d{3})/g;
/** Groups of three, or the Indian two, after a first that does not start with 0. */
const WITH_POINT =
  /^[-+]?(?:\d*|[1-9]\d{0,2}([, ])(?:\d{3}\1)*\d{3}|[1-9]\d?,(?:\d\d,)+\d{3})(?:\.\d*)?(?:e[-+]?\d+)?$/i;
const WITH_COMMA = /^[-+]?(?:\d+|[1-9]\d{0,2}([. ])(?:\d{3}\1)*\d{3})(?:,\d+)?(?:e[-+]?\d+)?$/i;

export function readNumeral(trimmed: string): Interpretations {
  if (!/^[-+]?\.?\d/.test(trimmed)) return {};
  const text = trimmed.replace(GAPS, ' ');
  return {
    '.': WITH_POINT.test(text) ? text.replace(/[, ]/g, '') : undefined,
    ',': WITH_COMMA.test(text) ? text.replace(/[. ]/g, '').replace(',', '.') : undefined,
  };
}

/** The decimal mark of a text that is a number with only one of them. */
export function markShownBy(interpretations: Interpretations): DecimalMark | undefined {
  if (interpretations['.'] === undefined) return interpretations[','] === undefined ? undefined : ',';
  return interpretations[','] === undefined ? '.' : undefined;
}
