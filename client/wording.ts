/* What the views and the status item say of the server's state. None of it may pass for an all-clear unless it is one. */
import { hiddenText } from '../shared/confidence';
import type { Status } from '../shared/protocol';

export type ServerState = Status | 'starting' | 'stopped';

export const SCANNING = 'Scanning…';
const NOTHING_READ =
  'No PHP file was analysed in the workspace. If it has some, see "exclude", "paths" and "extensions" in phaint.json and in the settings.';

/** VS Code would make a link, even to a command, of `[text](target)` in a file's name. */
export const notice = (text: string): string => `Phaint: ${text.replaceAll('](', '] (')}`;

export const counted = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

const isNothingRead = ({ files, isWorkspaceEmpty }: Status): boolean => files === 0 || isWorkspaceEmpty === true;

/** Why there are no current results, and will be none. */
export function failureOf(state: ServerState): string | undefined {
  if (state === 'stopped') return 'Phaint is not running, so nothing is analysed. Run "Phaint: Restart".';
  return state === 'starting' ? undefined : state.failure;
}

/** For a view whose list is empty. `none` says what there is none of, as in "No findings". */
export function emptyText(state: ServerState, none: string): string {
  const failure = failureOf(state);
  if (failure !== undefined) return failure;
  if (typeof state === 'string' || state.state === 'busy') return SCANNING;
  const { files, problems, lowConfidence } = state;
  if (isNothingRead(state)) return NOTHING_READ;
  const hidden = lowConfidence ? ` ${hiddenText(lowConfidence)}.` : '';
  return problems === 0
    ? `${none} in ${counted(files, 'file')}.${hidden}`
    : `The result is incomplete: there ${problems === 1 ? 'is' : 'are'} ${counted(problems, 'problem')} under "Not fully analysed" in Findings. ${none} in the rest.${hidden}`;
}

export function statusText(state: ServerState): { icon: string; text: string; tooltip: string } {
  const failure = failureOf(state);
  if (failure !== undefined) return { icon: 'error', text: 'stopped', tooltip: `${failure} A click does that.` };
  if (typeof state === 'string') return { icon: 'sync~spin', text: 'starting', tooltip: 'Starting the server.' };
  const { files, findings, problems, provisional, lowConfidence } = state;
  const totals = (first: string): string => (problems > 0 ? `${first}, ${problems} not fully analysed` : first);
  if (state.state === 'busy')
    return {
      icon: 'sync~spin',
      text: findings === 0 ? 'scanning' : totals(counted(findings, 'finding')),
      tooltip: provisional ? 'The findings of the open file are provisional.' : 'Analysing.',
    };
  if (isNothingRead(state) && findings === 0)
    return { icon: 'warning', text: totals('no file analysed'), tooltip: NOTHING_READ };
  return {
    icon: problems > 0 && findings === 0 ? 'warning' : 'shield',
    text: totals(counted(findings, 'finding') + (lowConfidence ? `, ${lowConfidence} hidden` : '')),
    tooltip: `Analysed ${counted(files, 'file')}.${lowConfidence ? ` ${hiddenText(lowConfidence)}: see the Findings view.` : ''}`,
  };
}
