/* Leads from a finding's squiggle to its flow, and to what its row offers. */
import { CodeAction, CodeActionKind, Disposable, Hover, languages, MarkdownString } from 'vscode';
import type { Diagnostic, Range, Uri } from 'vscode';
import type { ListedFinding, Location } from '../shared/protocol';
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

/** A squiggle at a sink stands for the findings that end there. */
export function findingOf(findings: readonly ListedFinding[], uri: Uri, squiggle: Squiggle): ListedFinding | undefined {
  const range = rangeOf(squiggle);
  const ofRule = findings.filter(({ rule }) => rule === squiggle.rule);
  return (
    ofRule.find((each) => rangeOf(each).isEqual(range) && isIn(each, uri)) ??
    ofRule.find(({ steps }) => steps.slice(-1).some((sink) => rangeOf(sink).intersection(range) && isIn(sink, uri)))
  );
}

export function offerOnSquiggles(): Disposable {
  return Disposable.from(
    languages.registerHoverProvider(DOCUMENTS, {
      provideHover({ uri }, position) {
        const diagnostics = flowsAt(uri, rangeOf({ uri: '', range: { start: position, end: position } }));
        const links = diagnostics.map((diagnostic) => {
          const squiggle = squiggleOf(uri, diagnostic);
          // A bracket in the file's name would end the link.
          const args = encodeURIComponent(JSON.stringify([squiggle]))
            .replaceAll('(', '%28')
            .replaceAll(')', '%29');
          const link = new MarkdownString(`[Show flow](command:${SHOW}?${args})`);
          link.isTrusted = { enabledCommands: [SHOW] };
          return diagnostics.length > 1 ? link.appendText(` of ${squiggle.rule}`) : link;
        });
        return links.length > 0 ? new Hover(links) : undefined;
      },
    }),
    languages.registerCodeActionsProvider(
      DOCUMENTS,
      {
        provideCodeActions({ uri }, range) {
          const diagnostics = flowsAt(uri, range);
          return diagnostics.flatMap((diagnostic) =>
            OFFERS.map(({ title, command }) => {
              const label = diagnostics.length > 1 ? `${title} (${ruleOf(diagnostic)})` : title;
              const action = new CodeAction(label, CodeActionKind.QuickFix);
              action.command = { title, command, arguments: [squiggleOf(uri, diagnostic)] };
              return action;
            }),
          );
        },
      },
      { providedCodeActionKinds: [CodeActionKind.QuickFix] },
    ),
  );
}
