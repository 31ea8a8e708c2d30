/** `-i --diff`: the edit is only shown. Both texts are held in memory. */
import { fstatSync } from 'node:fs';
import { Output } from '../../io/output';
import { inputFrom } from '../../io/rereading';
import { InputFault } from '../../os/fault';
import type { Interpreter } from '../../runtime/interpreter';
import { writeDiff } from '../../text/unified-diff';
import type { Storage } from '../record-reader';
import { Edit } from './edit';

const MOST_MEGABYTES = 200;

export class ShownEdit extends Edit {
  private readonly oldText: string;
  private newText = '';

  constructor(vm: Interpreter, path: string, storage: Storage) {
    super(vm, path, storage);
    const { fd } = vm.streams.stdin;
    if (storage.isCompressed)
      throw new InputFault(path, '--diff cannot show the edit of a compressed file; unpack it first');
    if (fstatSync(fd).size > MOST_MEGABYTES * 2 ** 20)
      throw new InputFault(path, `--diff takes files of at most ${MOST_MEGABYTES} MB`);
    this.oldText = inputFrom(fd, 0, path).readAll();
    this.startWriting(Object.assign(new Output(-1, path), { sink: (text: string) => (this.newText += text) }));
  }

  commit(): void {
    this.encoder.finish();
    writeDiff(this.path, this.oldText, this.newText, (text) => this.vm.streams.stdout.write(text));
  }
}
