# Written by npm run generate from the declarations in the source. Do not edit.
_munger() {
  local index word
  COMPREPLY=()
  for ((index = 1; index < COMP_CWORD; index++)); do
    word=${COMP_WORDS[index]}
    # In a group such as -ne, only the last flag can take a value.
    [[ $word =~ ^-[npzqi]+(.+)$ ]] && word=-${BASH_REMATCH[1]}
    case $word in
      -e | -w | -F | --split | --start | --match | -v | -b | -E | --from | --header | --footer | --comment | --decimal | --null | --text | --to | --by | --stats | --sort | --head | --sql | --backup | --encoding | -j | --only)
        # Bash makes a word of the = in --flag=value.
        [[ $word == --* && ${COMP_WORDS[index + 1]} == = ]] && ((index++))
        if ((++index >= COMP_CWORD)); then
          compopt +o default 2>/dev/null
          return 0
        fi
        ;;
      -- | - | [!-]*) return 0 ;;
    esac
  done
  word=${COMP_WORDS[COMP_CWORD]}
  if [[ $word == -* ]]; then
    COMPREPLY=($(compgen -W '-e -n -p -w -F --split -z --paragraphs --slurp --start --match -v -b -E --from --csv --tsv --jsonl --json --header --footer --comment --decimal --null --text --skip-bad --to --by --stats --sort --head --describe -q --sql -i --diff --backup --encoding -j --check --test --only --format --profile --lsp --bundle --no-warnings --emit-js --no-init --version --help' -- "$word"))
  fi
}
complete -o default -F _munger munger
