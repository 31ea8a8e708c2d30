import { Output } from '../io/output';
import { toText } from '../values/javascript';

/** The start of a character whose other bytes may be in the next piece. */
const UNFINISHED = /(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})$/;

/** An output stream that a host's function receives as text. */
export class Capture extends Output {
  private held = '';

  constructor(
    name: string,
    private readonly receive: (text: string) => void,
  ) {
    super(-1, name);
    this.sink = (bytes) => {
      const all = this.held + bytes;
      const unfinished = UNFINISHED.exec(all.slice(-3))?.[0] ?? '';
      this.held = all.slice(0, all.length - unfinished.length);
      this.release();
      this.held = unfinished;
    };
  }

  /** Hands over what is held back, whether or not it is a whole character. */
  release(): void {
    const { held } = this;
    this.held = '';
    if (held !== '') this.receive(toText(held));
  }
}
