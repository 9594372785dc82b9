/* Works out what the client must be told, so that it shows the session's results. */
import type { Diagnostic } from 'vscode-languageserver/node';
import type { ListedFinding, Overview, Status } from '../../../shared/protocol';
import { UNUSED_SUPPRESSION } from '../../../shared/rules';
import { findingsOf } from '../features/findings';
import { locateFinding, type LocatedFinding, type LocatedProblem } from '../results/results';
import { sameData } from '../symbols/same-data';
import { CONFIGURATION_FILE } from '../workspace/configuration';
import { findingDiagnostic, problemDiagnostic, warningDiagnostic } from './diagnostics';
import { normalised } from './documents';
import { hiddenBy } from './folder-settings';
import type { Home } from './home';
import { listedFinding, spotOf } from './listing';
import type { Publication } from './messages';
import type { Session } from './session';

interface Shown {
  readonly home: Home;
  readonly findings: readonly LocatedFinding[];
  readonly accepted: readonly LocatedFinding[];
  /** How many more are hidden for their confidence. */
  readonly lowConfidence: number;
  readonly problems: readonly LocatedProblem[];
  readonly uriOf: (path: string) => string;
}

const ORIGIN = { line: 0, character: 0 };

const isCounted = ({ rule }: LocatedFinding): boolean => rule !== UNUSED_SUPPRESSION;

export class Publisher {
  /** What the client was last told of each file that has diagnostics or is open. */
  private published = new Map<string, Publication>();

  constructor(private readonly session: Session) {}

  private shown(): Shown[] {
    const { session } = this;
    const shown = session.homes.map((home): Shown => {
      const { findings = [], hidden = [], problems = [] } = home.results ?? {};
      const uris = new Map<string, string>();
      const hiddenFor = (cause: ReturnType<typeof hiddenBy>): LocatedFinding[] =>
        findings.filter((each) => session.shows(home, each.path) && hiddenBy(home.thresholds, each) === cause);
      const admitted = hiddenFor(undefined);
      const low = hidden.filter(({ path, cause }) => cause === 'lowConfidence' && session.shows(home, path));
      return {
        home,
        findings: admitted.filter((finding) => !home.accepted.hides(finding)),
        accepted: admitted.filter((finding) => home.accepted.hides(finding)),
        lowConfidence: low.length + hiddenFor('confidence').length,
        problems: problems.filter(({ path, isGeneral }) => isGeneral || session.shows(home, path)),
        uriOf: (path) => uris.get(path) ?? (uris.set(path, session.uriOf(home, path)).get(path) as string),
      };
    });
    return shown.map((each) => ({ ...each, problems: [...doubtsOf(each.home), ...each.problems] }));
  }

  /** The diagnostics of an open document, before the rest of the project has been looked at. */
  provisional(uri: string): Publication | undefined {
    const { session } = this;
    const { home, path } = session.homeOf(uri);
    const document = session.documents.get(uri);
    if (!document?.isPhp || home.results) return undefined;
    const { answer: diagnostics } =
      home.firstLook(path, ({ codebase, configuration }, edited) => {
        const functions =
          codebase.roleOf(path) === 'own' ? [...(codebase.symbolsOf(path)?.functions.values() ?? [])] : [];
        return findingsOf(codebase, configuration, { functions, edited })
          .filter(
            (finding) => finding.path === path && !home.accepted.hides(finding) && !hiddenBy(home.thresholds, finding),
          )
          .map((finding) => findingDiagnostic(locateFinding(codebase, finding), (file) => session.uriOf(home, file)));
      }) ?? {};
    const publication = diagnostics && { uri, version: document.version, diagnostics };
    if (publication) this.published.set(normalised(uri), publication);
    return publication;
  }

  /** Call once every home has results. Lists only what the client has not been told. */
  final(): { publications: Publication[]; status: Status; warnings: string[] } {
    const { session } = this;
    const shown = this.shown();
    const current = new Map<string, Publication>();
    for (const { uri, version } of session.documents.all) {
      const { home, path } = session.homeOf(uri);
      if (home.analysed.codebase.roleOf(path) ?? home.results?.files.some(([file]) => file === path))
        current.set(normalised(uri), { uri, version, diagnostics: [] });
    }
    const empty = (uri: string): Publication => {
      const document = session.documents.get(uri);
      return document ? { uri: document.uri, version: document.version, diagnostics: [] } : { uri, diagnostics: [] };
    };
    for (const { home, findings, problems, uriOf } of shown) {
      const add = (path: string, diagnostic: Diagnostic): void => {
        for (const uri of new Set([uriOf(path), ...session.documents.showing(home, path).map((each) => each.uri)])) {
          const publication = current.get(normalised(uri)) ?? empty(uri);
          publication.diagnostics.push(diagnostic);
          current.set(normalised(uri), publication);
        }
      };
      for (const finding of findings) add(finding.path, findingDiagnostic(finding, uriOf));
      // Ordinary syntax errors are left to the editor's PHP support.
      for (const problem of problems) if (!problem.isSyntaxError) add(problem.path, problemDiagnostic(problem));
      for (const message of home.results?.idleDeclarations ?? []) add(CONFIGURATION_FILE, warningDiagnostic(message));
    }
    const cleared = [...this.published].filter(([key]) => !current.has(key)).map(([, { uri }]) => empty(uri));
    const changed = [...current].filter(([key, publication]) => !sameData(this.published.get(key), publication));
    this.published = current;
    const warnings = shown.flatMap(({ home, problems }) => [
      ...problems.filter(({ isGeneral }) => isGeneral).map(({ message }) => message),
      ...(home.results?.idleDeclarations ?? []),
    ]);
    const isWorkspaceEmpty = session.projects.length > 0 && session.projects.every((home) => fileCountOf(home) === 0);
    return {
      publications: [...cleared, ...changed.map(([, publication]) => publication)],
      status: { ...statusOf(shown), ...(isWorkspaceEmpty && { isWorkspaceEmpty }) },
      warnings,
    };
  }

  overview(): Overview {
    const shown = this.shown();
    const listed = (key: 'findings' | 'accepted'): ListedFinding[] =>
      shown.flatMap((each) => each[key].filter(isCounted).map((finding) => listedFinding(finding, each.uriOf)));
    return {
      findings: listed('findings'),
      accepted: listed('accepted'),
      lowConfidence: shown.reduce((all, { lowConfidence }) => all + lowConfidence, 0),
      problems: shown.flatMap((each) => each.problems.map((problem) => spotOf(problem, each.uriOf))),
      dependencies: shown.flatMap(
        ({ home }) => home.results?.setAside.filter(({ path }) => home.isSelected(path)) ?? [],
      ),
    };
  }
}

/** They are no warnings: a mistake has been said at once, and whoever cancels a scan knows of it. */
function doubtsOf({ doubts }: Home): LocatedProblem[] {
  const range = { start: ORIGIN, end: ORIGIN };
  return doubts.map(({ path, message }) => ({ path, range, message, isSyntaxError: false, isGeneral: false }));
}

function fileCountOf(home: Home): number {
  return home.results?.files.filter(([path]) => home.isSelected(path)).length ?? 0;
}

function statusOf(shown: readonly Shown[]): Status {
  const sum = (count: (each: Shown) => number): number => shown.reduce((all, each) => all + count(each), 0);
  const lowConfidence = sum((each) => each.lowConfidence);
  return {
    state: 'idle',
    files: sum(({ home }) => fileCountOf(home)),
    findings: sum(({ findings }) => findings.filter(isCounted).length),
    ...(lowConfidence > 0 && { lowConfidence }),
    problems: sum(({ problems }) => problems.length),
    analysed: sum(({ home }) => home.analysed.codebase.analyses.takeAnalysed().size),
  };
}
