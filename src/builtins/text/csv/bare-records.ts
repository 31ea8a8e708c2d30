/** How far `csv_read` has got in each stream. */
import { CsvReader } from '../../../formats/csv/reader';
import { decodeInput } from '../../../io/decoding';
import type { Input } from '../../../io/input';

export class BareRecords {
  private readonly readers = new WeakMap<Input, CsvReader>();

  next(input: Input, separator: string): string[] | undefined {
    let reader = this.readers.get(input);
    if (!reader) {
      decodeInput(input);
      this.readers.set(input, (reader = new CsvReader(input)));
    }
    reader.scanWith(separator);
    return reader.read();
  }
}
