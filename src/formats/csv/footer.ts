/** For `--footer`: tells when a stream has no more than so many rows left. */
import type { CsvReader } from './reader';

const USUAL_MOST = 100;

export class Footer {
  /** How many rows are known to lie ahead. */
  private ahead = 0;

  constructor(
    private readonly reader: CsvReader,
    readonly size: number,
  ) {}

  get isLong(): boolean {
    return this.size > USUAL_MOST;
  }

  /** For when rows have been taken without asking. */
  forget(): void {
    this.ahead = 0;
  }

  /** Is asked once before each row. */
  isReached(): boolean {
    const { reader, size } = this;
    for (let isWhole = false; this.ahead <= size; isWhole = !reader.readMore()) {
      this.ahead = this.count(2 * size + 1, isWhole);
      if (isWhole || this.ahead > size) break;
    }
    return this.ahead-- <= size;
  }

  private count(most: number, isWhole: boolean): number {
    const { input, scanner } = this.reader;
    const { text } = input;
    let count = 0;
    for (let at = input.position; at < text.length && count < most;) {
      const cells = scanner.scan(text, at, isWhole);
      if (!cells && scanner.problem === undefined) break;
      if (!cells || !scanner.isEmpty(cells)) count++;
      // A note below a table is often no good CSV, and then counts by lines.
      at = cells ? scanner.end : text.indexOf('\n', at) + 1 || text.length;
    }
    return count;
  }
}
