// The shell code of the pool. Job N is the file `N`. Whoever creates `N.out` has claimed it; a lane then fills that
// file with the status and the two outputs, and prints `N`.

import { resolve } from 'node:path';
import type { Environment, QueuedRequest } from '../host.js';
import { quoteWord } from '../shell-words.js';

/** What a lane prints when it can take no more jobs. */
export const LANE_ENDED = 'ended';
/** From here up, a status may be the shell's own: the program did not start, or a signal ended it. */
export const FIRST_SHELL_STATUS = 126;

/**
 * The arguments are the folder and the number of lanes. A line on descriptor 3 wakes a lane, and standard input ends
 * when kaon does. Outputs pass through pipes, as in any other process of kaon's: a full disk cannot cut them short
 * unseen, and a child that outlives the program is still heard. The dot keeps their last newlines. At the
 * end, compilers get a moment to remove their temporary files.
 */
export const LANES_SCRIPT = String.raw`
lane() {
  kaon_job=0
  while read -r kaon_bell; do
    while [ -e $kaon_job ]; do
      if true >$kaon_job.out; then
        kaon_errors=$({
          kaon_output=$( (. ./$kaon_job) </dev/null; echo ".$?")
          printf '%s\0' "$kaon_output" >>$kaon_job.out && echo .
        } 2>&1) && printf %s "$kaon_errors" >>$kaon_job.out && echo $kaon_job || exit
      else
        [ -e $kaon_job.out ] || exit
      fi
      kaon_job=$((kaon_job + 1))
    done
  done
}
set -C
kaon_lanes=$2
while [ $kaon_lanes -gt 0 ]; do
  { (lane) <&3 3<&-; echo ${LANE_ENDED}; } &
  kaon_lanes=$((kaon_lanes - 1))
done
trap '' TERM
exec >/dev/null 3<&-
read -r kaon_bell
kill -s TERM 0
command -p rm -rf "$1"
command -p sleep 0.1
kill -s KILL 0
`;

/** A shell drops, changes or obeys the others. */
const PLAIN_NAME = /^(?!(?:BASH\w*|SHELLOPTS|ENV|IFS|OPTIND|PPID|E?UID|PS\d|kaon_\w*)$)[A-Za-z_]\w*$/;
const SET_BY_CD = ['PWD', 'OLDPWD'];

/** The part of an environment that the lanes start with, so that it need not be written to a file. */
export function inheritedPart(env: Environment): Environment {
  return Object.fromEntries(Object.entries(env).filter(([name]) => PLAIN_NAME.test(name)));
}

/** The shell code that turns the lanes' environment into `env`, up to where the command's words follow. */
export function environmentCode(inherited: Environment, env: Environment): string {
  const steps: string[] = [];
  const odd: string[] = [];
  for (const name of new Set([...SET_BY_CD, ...Object.keys(inherited), ...Object.keys(env)])) {
    const value = env[name];
    if (value === inherited[name] && !SET_BY_CD.includes(name)) continue;
    if (value === undefined) steps.push(`unset ${name}`);
    else if (PLAIN_NAME.test(name)) steps.push(`export ${quoteWord(`${name}=${value}`)}`);
    else odd.push(quoteWord(`${name}=${value}`));
  }
  return [...steps, odd.length > 0 ? `exec /usr/bin/env -- ${odd.join(' ')}` : 'exec'].join('\n');
}

/** Gives `undefined` for a request that a shell would not pass on as it is. */
export function jobScript({ argv, cwd = '.' }: QueuedRequest, environment: string): string | undefined {
  const script = `cd -P ${quoteWord(resolve(cwd))} || exit ${FIRST_SHELL_STATUS}\n${environment} ${argv.map(quoteWord).join(' ')}\n`;
  return /^[^-=][^=]*$/.test(argv[0] ?? '') && !script.includes('\0') ? script : undefined;
}
