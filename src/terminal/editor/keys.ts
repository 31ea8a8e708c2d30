/** Turns the bytes that a terminal sends into keys. */
import type { Input } from '../../io/input';
import { FOREVER } from '../../os/waiting';
import { terminal } from '../terminal';

/** A name such as `C-a`, `M-f`, `left`, `resize` or `eof`; or text to insert, which was typed or pasted. */
export type Keystroke =
  { readonly name: string; readonly text?: undefined } | { readonly name: 'text'; readonly text: string };

/** The rest of a key's bytes come within this many milliseconds. */
const SAME_KEY = 50;
const ESCAPE = 27;
const PASTE_END = '\x1b[201~';
const SEQUENCES: Record<string, string | undefined> = {
  A: 'up',
  B: 'down',
  C: 'right',
  D: 'left',
  H: 'home',
  F: 'end',
  '1~': 'home',
  '7~': 'home',
  '4~': 'end',
  '8~': 'end',
  '3~': 'delete',
  '1;5C': 'M-f',
  '1;3C': 'M-f',
  '1;5D': 'M-b',
  '1;3D': 'M-b',
};

/** One byte at a time, so that what is typed ahead stays with the terminal for whoever reads next. */
function nextByte(input: Input, milliseconds: number): number {
  if (terminal.waitForKey(input, milliseconds) !== 'ready') return -1;
  return input.buffered > 0 || input.fill(1) ? input.readByte() : -1;
}

function readPaste(input: Input): Keystroke {
  const bytes: string[] = [];
  for (
    let byte;
    bytes.at(-1) !== '~' || bytes.slice(-PASTE_END.length).join('') !== PASTE_END;
    bytes.push(String.fromCharCode(byte))
  ) {
    if ((byte = nextByte(input, 2000)) < 0) break;
  }
  const text = bytes.join('').replace(PASTE_END, '').replace(/\r\n?/g, '\n');
  return { name: 'text', text: text.replace(/[\0-\x08\x0b-\x1f\x7f]/g, '') };
}

function readEscape(input: Input): Keystroke {
  const first = nextByte(input, SAME_KEY);
  if (first < 0) return { name: 'escape' };
  if (!'[O'.includes(String.fromCharCode(first)))
    return { name: first === 127 ? 'M-backspace' : `M-${String.fromCharCode(first)}` };
  let sequence = '';
  for (let byte; !/[@-~]$/.test(sequence) && (byte = nextByte(input, SAME_KEY)) >= 0;)
    sequence += String.fromCharCode(byte);
  return sequence === '200~' ? readPaste(input) : { name: SEQUENCES[sequence] ?? 'unknown' };
}

export function readKey(input: Input): Keystroke {
  if (terminal.waitForKey(input, FOREVER) === 'resized') return { name: 'resize' };
  const byte = nextByte(input, 0);
  if (byte < 0) return { name: 'eof' };
  if (byte === ESCAPE) return readEscape(input);
  if (byte === 127) return { name: 'C-h' };
  if (byte < 32) return { name: `C-${String.fromCharCode(byte | 0x60)}` };
  let text = String.fromCharCode(byte);
  for (const length = byte < 0xc2 ? 1 : byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4; text.length < length;) {
    const next = nextByte(input, SAME_KEY);
    if (next < 0) break;
    if ((next & 0xc0) !== 0x80) {
      input.unread(String.fromCharCode(next));
      break;
    }
    text += String.fromCharCode(next);
  }
  return { name: 'text', text };
}
