import { Argument, type Command, type Option } from 'commander';
import { examples } from '../flags.js';
import { writeText } from '../io/destination.js';

const NAMES = 'jtx list --names 2>/dev/null';

const flagsOf = (option: Option): string[] => [option.short, option.long].filter((flag) => flag !== undefined);
const allFlags = (command: Command): string => [...command.options.flatMap(flagsOf), '--help'].join(' ');
const commandNames = (root: Command): string => root.commands.map((command) => command.name()).join(' ');
const takesName = (command: Command): boolean => ['show', 'test'].includes(command.name());
const argumentChoices = (command: Command): string | undefined => command.registeredArguments[0]?.argChoices?.join(' ');

/** The choices of each flag that has some. A flag means the same in every command. */
function flagChoices(root: Command): [flag: string, choices: string][] {
  const options = [root, ...root.commands].flatMap((command) => command.options);
  return [
    ...new Map(
      options.flatMap(({ long, argChoices }): [string, string][] =>
        long && argChoices ? [[long, argChoices.join(' ')]] : [],
      ),
    ),
  ];
}

/** Lines that set `offer` to the words that fit, in the syntax that bash and zsh share. */
function offers(root: Command): string {
  const perCommand = root.commands.map((command) => {
    const words = takesName(command) ? `$(${NAMES})` : (argumentChoices(command) ?? '');
    return `    ${command.name()}) flags="${allFlags(command)}"; offer="${words}" ;;`;
  });
  return `  case $first in
${perCommand.join('\n')}
    *) flags="${allFlags(root)}"; [ "$index" -eq 1 ] && offer="${commandNames(root)}" ;;
  esac
  case $current in -*) offer=$flags ;; esac
  case $previous in
    -t|--template) offer="$(${NAMES})" ;;
${flagChoices(root)
  .map(([flag, choices]) => `    ${flag}) offer="${choices}" ;;`)
  .join('\n')}
  esac`;
}

function bash(root: Command): string {
  return `_jtx() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]} first=\${COMP_WORDS[1]} index=$COMP_CWORD
  local flags= offer= word
  if [[ " \${COMP_WORDS[*]:0:index} " == *" --run "* ]]; then
    COMPREPLY=()
    [ "$previous" = --run ] && COMPREPLY=($(compgen -c -- "$current"))
    return 0
  fi
${offers(root)}
  COMPREPLY=()
  for word in $offer; do [[ $word == "$current"* ]] && COMPREPLY+=("$word"); done
  return 0
}
complete -o default -F _jtx jtx
`;
}

function zsh(root: Command): string {
  return `#compdef jtx
_jtx() {
  local current=\${words[CURRENT]} previous=\${words[CURRENT-1]} first=\${words[2]} index=$((CURRENT - 1))
  local flags= offer= run=\${words[(i)--run]}
  if (( run < CURRENT )); then
    shift $run words
    (( CURRENT -= run ))
    _normal
    return
  fi
${offers(root)}
  compadd -- \${=offer} || _files
}
if [ "$funcstack[1]" = _jtx ]; then _jtx "$@"; else compdef _jtx jtx; fi
`;
}

const FISH_VALUES: Partial<Record<string, string>> = {
  '--template': ` -r -a '(${NAMES})'`,
  '--run': ` -x -a '(__fish_complete_command)'`,
};

function fish(root: Command): string {
  const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;
  const lines = [root, ...root.commands].flatMap((command) => {
    const when = `complete -c jtx -n '${command === root ? `not __fish_seen_subcommand_from ${commandNames(root)}` : `__fish_seen_subcommand_from ${command.name()}`}'`;
    const flags = command.options.map(({ short, long, required, argChoices, description }) => {
      const values =
        FISH_VALUES[long ?? ''] ?? (argChoices ? ` -x -a '${argChoices.join(' ')}'` : required ? ' -r' : '');
      return `${when}${short ? ` -s ${short.slice(1)}` : ''} -l ${long?.slice(2)}${values} -d ${quoted(description)}`;
    });
    const words = takesName(command) ? `(${NAMES})` : argumentChoices(command);
    const name =
      command === root
        ? []
        : [`complete -c jtx -n __fish_use_subcommand -a ${command.name()} -d ${quoted(command.description())}`];
    return [...name, ...flags, ...(words ? [`${when} -a '${words}'`] : [])];
  });
  return `${lines.join('\n')}\n`;
}

const SCRIPTS = { bash, zsh, fish };

export function completionCommand(command: Command): Command {
  return command
    .description('print a shell completion script')
    .addArgument(new Argument('<shell>').choices(Object.keys(SCRIPTS)))
    .addHelpText(
      'after',
      examples('source <(jtx completion bash)', 'jtx completion fish > ~/.config/fish/completions/jtx.fish'),
    )
    .action((shell: keyof typeof SCRIPTS) => writeText(SCRIPTS[shell](command.parent as Command)));
}
