/* Tells the client what is analysed and how it went: in its log, and by the extensions of the files to send. */
import { LogMessageNotification, MessageType } from 'vscode-languageserver/node';
import { EXTENSIONS_NOTIFICATION, type Status } from '../../../shared/protocol';
import { findConfiguration } from '../workspace/configuration';
import { extensionsOf } from '../workspace/framework-models';
import type { Change, Notice } from './messages';
import type { OpenProject } from './open-project';
import type { Session } from './session';

/** A broken copy of a library may have hundreds, and the list of findings has them all. */
const MAX_PROBLEMS = 20;

export class Journal {
  private descriptions = new Set<string>();
  private problems = new Set<string>();
  private extensions = '';
  /** When the scan that is under way began. Edits are not logged, or each key would add a line. */
  private scanStart: number | undefined;

  constructor(
    private readonly session: Session,
    private readonly send: (notice: Notice) => void,
  ) {}

  /** Call it once the session has taken the change in. */
  noteChange({ type }: Change): void {
    if (type === 'document') return;
    if (type === 'cancel') return this.log('The scan was cancelled.');
    const { projects } = this.session;
    const descriptions = new Set(projects.map(describe));
    const news = [...descriptions].filter((each) => !this.descriptions.has(each));
    this.descriptions = descriptions;
    for (const description of news) this.log(description);
    if (type !== 'files' || news.length > 0) this.scanStart ??= performance.now();
    const extensions = [...new Set(projects.flatMap(extensionsIn))].sort();
    if (extensions.join('\n') === this.extensions) return;
    this.extensions = extensions.join('\n');
    this.send({ method: EXTENSIONS_NOTIFICATION, params: { extensions } });
  }

  noteResults({ files, findings, lowConfidence = 0, problems }: Status): void {
    if (this.scanStart === undefined) return;
    const { projects } = this.session;
    const seconds = ((performance.now() - this.scanStart) / 1000).toFixed(1);
    const origin = projects.some(({ snapshot }) => !snapshot) ? ', from the cache' : '';
    this.scanStart = undefined;
    this.log(
      `Scanned in ${seconds} s${origin}. Files: ${files}, findings: ${findings}, hidden for their confidence: ${lowConfidence}, not fully analysed: ${problems}.`,
    );
    const all = projects.flatMap(({ results }) =>
      (results?.problems ?? []).map(({ path, range, message }) => `${path}:${range.start.line + 1}: ${message}`),
    );
    const news = all.filter((each) => !this.problems.has(each));
    this.problems = new Set(all);
    for (const problem of news.slice(0, MAX_PROBLEMS)) this.log(problem, MessageType.Warning);
    if (news.length > MAX_PROBLEMS) this.log(`And ${news.length - MAX_PROBLEMS} more.`, MessageType.Warning);
  }

  private log(message: string, type: MessageType = MessageType.Info): void {
    this.send({ method: LogMessageNotification.method, params: { type, message } });
  }
}

function extensionsIn({ project: { options, environment } }: OpenProject): string[] {
  const all = [...options.configuration.extensions, ...extensionsOf(environment.frameworks)];
  return all.map((each) => (/[/\\]/.test(each) ? each.replaceAll('\\', '/') : each.replace(/^\*?\./, '')));
}

function describe(open: OpenProject): string {
  const { options, environment } = open.project;
  const { root, configuration } = options;
  const facts = {
    configuration: findConfiguration(root) ?? 'none',
    frameworks: environment.frameworks.join(', ') || 'none',
    'more extensions': extensionsIn(open).join(', '),
    excluded: configuration.exclude.join(', '),
    plugins: environment.plugins.join(', '),
    baseline: configuration.baseline ?? '',
    'least severity': configuration.minimumSeverity,
    'least confidence': configuration.confidence,
  };
  const lines = Object.entries(facts).flatMap(([name, value]) => (value === '' ? [] : [`  ${name}: ${value}`]));
  return [`Project ${root}`, ...lines].join('\n');
}
