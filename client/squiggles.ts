/* Leads from a finding's squiggle to its flow, and to what its row offers. */
import { CodeAction, CodeActionKind, Hover, languages, MarkdownString, Range } from 'vscode';
import type { Diagnostic, Disposable, TextDocument, Uri } from 'vscode';
import type { Middleware } from 'vscode-languageclient/node';
import { REASON_TO_FILL_IN } from '../shared/ignore-comments';
import { ACTION_KINDS, type ListedFinding, type Location } from '../shared/protocol';
import type { Flow } from './flow-marks';
import { isIn, rangeOf } from './tree';

/** It is plain data, as a link in a hover carries it. */
export interface Squiggle extends Location {
  readonly rule: string;
}

const DOCUMENTS = [{ scheme: 'file' }, { scheme: 'untitled' }];
const SHOW = 'phaint.showFlowAt';
const OFFERS = [
  { title: 'Show flow', command: SHOW },
  { title: 'Suppress with a reason…', command: 'phaint.suppress' },
];

function locationOf(uri: Uri, { start, end }: Range): Location {
  const point = ({ line, character }: typeof start): Location['range']['start'] => ({ line, character });
  return { uri: uri.toString(), range: { start: point(start), end: point(end) } };
}

function ruleOf({ code }: Diagnostic): string {
  return String(typeof code === 'object' ? code.value : code);
}

function flowsAt(uri: Uri, range: Range): Diagnostic[] {
  return languages
    .getDiagnostics(uri)
    .filter((each) => each.source === 'phaint' && each.relatedInformation?.length && each.range.intersection(range));
}

function squiggleOf(uri: Uri, diagnostic: Diagnostic): Squiggle {
  return { ...locationOf(uri, diagnostic.range), rule: ruleOf(diagnostic) };
}

/** For when there is no list yet, as during the first scan. */
export function flowOf(uri: Uri, squiggle: Squiggle): Flow | undefined {
  const diagnostic = flowsAt(uri, rangeOf(squiggle)).find((each) => ruleOf(each) === squiggle.rule);
  const steps = diagnostic?.relatedInformation?.map(({ location }) => locationOf(location.uri, location.range));
  return steps && { ...squiggle, steps };
}

export function findingOf(findings: readonly ListedFinding[], uri: Uri, squiggle: Squiggle): ListedFinding | undefined {
  const range = rangeOf(squiggle);
  return findings.find((each) => each.rule === squiggle.rule && rangeOf(each).isEqual(range) && isIn(each, uri));
}

/** The server's comments leave their reason to be filled in. Where "Suppress with a reason…" asks for it, they are left out. */
export const withoutPlaceholders: Middleware['provideCodeActions'] = async (document, range, context, token, next) => {
  const actions = await next(document, range, context, token);
  if (flowsAt(document.uri, range).length === 0) return actions;
  const leavesReason = ({ edit, kind }: CodeAction): boolean =>
    kind?.value === ACTION_KINDS.suppress &&
    (edit?.entries() ?? []).some(([, edits]) => edits.some(({ newText }) => newText.includes(REASON_TO_FILL_IN)));
  return actions?.filter((action) => !(action instanceof CodeAction && leavesReason(action)));
};

/** The link goes first, as the rest of a hover may have to be scrolled. */
export const withFlowLinks: Middleware['provideHover'] = async (document, position, token, next) => {
  const diagnostics = flowsAt(document.uri, new Range(position, position));
  const links = diagnostics.map((diagnostic) => {
    const squiggle = squiggleOf(document.uri, diagnostic);
    // A bracket in the file's name would end the link.
    const args = encodeURIComponent(JSON.stringify([squiggle]))
      .replaceAll('(', '%28')
      .replaceAll(')', '%29');
    const link = new MarkdownString(`[Show flow](command:${SHOW}?${args})`);
    link.isTrusted = { enabledCommands: [SHOW] };
    return diagnostics.length > 1 ? link.appendText(` of ${squiggle.rule}`) : link;
  });
  const hover = await next(document, position, token);
  return links.length > 0 ? new Hover([...links, ...(hover?.contents ?? [])], hover?.range) : hover;
};

/** They are not the server's actions, so they are there at once, even while it scans. */
export function offerOnSquiggles(): Disposable {
  const provideCodeActions = ({ uri }: TextDocument, range: Range): CodeAction[] => {
    const diagnostics = flowsAt(uri, range);
    return diagnostics.flatMap((diagnostic) =>
      OFFERS.map(({ title, command }) => {
        const label = diagnostics.length > 1 ? `${title} (${ruleOf(diagnostic)})` : title;
        const action = new CodeAction(label, CodeActionKind.QuickFix);
        action.command = { title, command, arguments: [squiggleOf(uri, diagnostic)] };
        return action;
      }),
    );
  };
  return languages.registerCodeActionsProvider(
    DOCUMENTS,
    { provideCodeActions },
    { providedCodeActionKinds: [CodeActionKind.QuickFix] },
  );
}
