/**
 * The byte kernels of the line engine, each of which handles a whole block in one call. Offsets are indices in `bytes`.
 *
 * They check no bounds, and work in whole vectors, so the caller must leave slack: 128 readable bytes after `to`, the
 * last line or any source range; 128 elements after the largest possible result in `found`; and 128 bytes after
 * `limit` in a target. Results do not depend on the slack. Whatever follows a result may be overwritten.
 */
import { addon } from './addon';

interface Calls {
  /** Copies bytes to the start of `target`, and returns their number. Unlike Node's ways, it allocates nothing. */
  copy(source: ArrayBufferView, from: number, to: number, target: ArrayBufferView): number;

  /** Stores the offsets of `byte` in [from, to), ascending. Returns their number. */
  find_byte(bytes: Uint8Array, from: number, to: number, byte: number, found: Int32Array): number;

  /** As `find_byte`, for the controls, the quote, the backslash and 0xed. */
  find_specials(bytes: Uint8Array, from: number, to: number, found: Int32Array): number;

  /**
   * Stores the start and the end of each run of non-blank bytes in [from, to). Returns the number of offsets, which is
   * even. Space, tab and LF are blank; if `allSpace` is 1, so are VT, FF and CR.
   */
  find_word_edges(bytes: Uint8Array, from: number, to: number, allSpace: number, found: Int32Array): number;

  /**
   * Stores each offset at which some literal lies wholly inside [from, to), ascending and once. Returns their number.
   *
   * `literals` is exactly 1 to 16 records of 33 bytes: a length from 1 to 16, 16 values and 16 folds. A byte matches
   * position i if `(byte | folds[i]) === values[i]`. A fold is 0, or 0x20 for a letter whose case is ignored.
   */
  find_literals(bytes: Uint8Array, from: number, to: number, literals: Uint8Array, found: Int32Array): number;

  /**
   * Runs a DFA over lines. Stores `lineStart * 8 + bits` for each that matches or is undecided, ascending, and returns
   * their number. Lines must start below 2 ** 28.
   *
   * `plan` is `from, firstLine, lineLimit, hitCount, lead, edgeSymbol, deadRow, finalRow, lineStartRow`, then the
   * symbol of each of the 256 bytes, then the row to start on after each of the 256 bytes.
   *
   * The lines are `firstLine` up to `lineLimit`. Line k ends at the LF at `lineEnds[k]`, and the first starts at
   * `from`. If `hitCount` is -1, each is run from its start. Otherwise only those that hold one of the ascending
   * `hits` are run, from `lead` bytes before their first hit, or from their start if that is later.
   *
   * A step is `row = table[row + symbol]`, and must be valid for every row and symbol. Three rows lead only to
   * themselves, and are less than all others: 0 (not yet known), `deadRow` and `finalRow`.
   *
   * The bits are for three interpretations of where the subject ends: 1 before the CRLF or lone LF, 2 before the LF, and 4
   * after it. A reading matches if a last step with `edgeSymbol` gives `finalRow`, and does not if the run starts
   * after its end. If any gives row 0 the line is undecided, and its bits are 0.
   */
  match_lines(
    bytes: Uint8Array,
    lineEnds: Int32Array,
    hits: Int32Array,
    table: Int32Array,
    plan: Int32Array,
    found: Int32Array,
  ): number;

  /**
   * Copies ranges of `source`, given as starts and ends in `ranges[next..count)`, to `target` from `filled` up to at
   * most `limit`. Returns the new `filled`. Stores in `ranges[count]` the index of the first pair that was not wholly
   * copied, or `count`, and advances that pair's start past what was.
   */
  gather(
    source: Uint8Array,
    ranges: Int32Array,
    next: number,
    count: number,
    target: Uint8Array,
    filled: number,
    limit: number,
  ): number;

  /**
   * Copies [from, to) to `at`, with ASCII letters in upper case if `upper` is 1 and lower case if it is 0. It may write
   * 64 bytes more, and the two ranges must not overlap. Returns 0.
   */
  change_case(bytes: Uint8Array, from: number, to: number, upper: number, at: number): number;

  /**
   * Indexes the whole CSV rows in [from, to). Stores in `ends` the offset of the separator or LF after each cell. Stores
   * two numbers for each row in `rows`: how many cells, and how many LFs, there have been up to its end.
   *
   * Returns the number of rows, or `~count` if it stopped at a row that is not strict RFC 4180: one with a CR alone, or
   * with a quote that is neither around a cell nor doubled. If `hasQuotes` is 0, a quote is text.
   */
  index_csv(
    bytes: Uint8Array,
    from: number,
    to: number,
    separator: number,
    hasQuotes: number,
    ends: Int32Array,
    rows: Int32Array,
  ): number;

  /**
   * Validates the JSON objects and arrays in [from, to), each of which follows a comma if `hasCommas` is 1, and stores a
   * node of four numbers for every value in them. formats/json/tape.ts describes the nodes. The tape needs room for one
   * node for every two bytes, and `to` must be below 2 ** 19. A value is taken only once the byte after it, and after any
   * spaces, tabs and CRs, has arrived.
   *
   * Returns the number of nodes, or `~count` if it stopped before `to` at something else. That may be an error, or JSON
   * that it leaves to a fuller parser: a repeated or escaped key, a huge number, deep nesting, or a very wide object.
   */
  index_json(bytes: Uint8Array, from: number, to: number, hasCommas: number, tape: Int32Array): number;

  index_access: LogKernel;
  index_logfmt: LogKernel;

  /**
   * Looks up spans, given by their `edges`, among the `slots` and the `store` of a `KeyIndex`. Stores the entry of each, or -1
   * if it is not there or not in the first slot with its tag. Returns how many got -1.
   */
  find_keys(
    bytes: Uint8Array,
    edges: Int32Array,
    count: number,
    slots: Int32Array,
    store: Int32Array,
    seed: number,
    found: Int32Array,
  ): number;

  /**
   * Reads spans as numerals of up to 15 bytes, such as `-12.50`. Stores the digits of each as a whole number, and its count of
   * decimal places, which is -1 for an empty span. Returns how many come before the first other span, or the first such as
   * `1.250`, whose point may lie between thousands.
   */
  read_decimals(bytes: Uint8Array, edges: Int32Array, count: number, units: Float64Array, places: Int8Array): number;
}

/**
 * Finds the cells of the first `count` lines, and stores their starts and ends in `edges`, which needs an element for each byte.
 * Stores two numbers for each line: the first line that has the same keys, and where its edges start. The first is -1 for a line
 * that is left to the plain parser, such as one with a backslash.
 */
export type LogKernel = (
  bytes: Uint8Array,
  lineEnds: Int32Array,
  count: number,
  lines: Int32Array,
  edges: Int32Array,
) => number;

export const kernels = addon<Calls>;
