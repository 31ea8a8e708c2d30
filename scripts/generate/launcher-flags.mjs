// What the launcher must know of the command's flags, as a C header.
import { NOTICE } from './entries.mjs';

export function launcherFlags({ flags }) {
  const array = (name, chosen) =>
    `static const char *const ${name}[] = {${chosen.map(({ flag }) => `"${flag}", `).join('')}NULL};\n`;
  const loops = flags.filter((each) => each.loops);
  const others = flags.filter((each) => each.value && !each.loops);
  return `/* ${NOTICE} */\n${array('loop_flags', loops)}${array('flags_with_values', others)}`;
}
