// Completion for bash and zsh: flags up to the first operand, and file names from there on.
import { NOTICE } from './entries.mjs';

export function bashCompletion({ flags }) {
  const switches = flags.filter(({ flag, value }) => !value && !flag.startsWith('--')).map(({ flag }) => flag[1]);
  return `# ${NOTICE}
_munger() {
  local index word
  COMPREPLY=()
  for ((index = 1; index < COMP_CWORD; index++)); do
    word=\${COMP_WORDS[index]}
    # In a group such as -ne, only the last flag can take a value.
    [[ $word =~ ^-[${switches.join('')}]+(.+)$ ]] && word=-\${BASH_REMATCH[1]}
    case $word in
      ${flags
        .filter(({ value }) => value)
        .map(({ flag }) => flag)
        .join(' | ')})
        # Bash makes a word of the = in --flag=value.
        [[ $word == --* && \${COMP_WORDS[index + 1]} == = ]] && ((index++))
        if ((++index >= COMP_CWORD)); then
          compopt +o default 2>/dev/null
          return 0
        fi
        ;;
      -- | - | [!-]*) return 0 ;;
    esac
  done
  word=\${COMP_WORDS[COMP_CWORD]}
  if [[ $word == -* ]]; then
    COMPREPLY=($(compgen -W '${flags.map(({ flag }) => flag).join(' ')}' -- "$word"))
  fi
}
complete -o default -F _munger munger
`;
}

function zshSpecification({ flag, value, doc }) {
  const joint = flag.startsWith('--') ? '=' : '+';
  const description = doc.replace(/[\\[\]]/g, '\\$&').replaceAll("'", "'\\''");
  return value ? `'*${flag}${joint}[${description}]:${value}: '` : `'${flag}[${description}]'`;
}

export function zshCompletion({ flags }) {
  const words = ["_arguments -s -S -A '-*'", ...flags.map(zshSpecification), "'*:script or file:_files'"];
  return `#compdef munger\n# ${NOTICE}\n${words.join(' \\\n  ')}\n`;
}
