/* What there is to fix in a file while the first scan is under way. */
import { UNUSED_SUPPRESSION } from '../../../shared/rules';
import { findingsOf } from '../features/findings';
import type { Finding } from '../features/report';
import type { Subject } from './code-actions';
import type { OpenProject } from './open-project';

/** The findings of the open files by themselves, and those from the cache, which have no flow to fix. */
export function draftSubject(home: OpenProject, path: string): Subject {
  const { codebase, configuration } = home.draftWith(path);
  const subject = { codebase, configuration, findings: [], fixes: new Map(), isDraft: true };
  if (codebase.roleOf(path) !== 'own') return subject;
  const source = codebase.source(path);
  const found = findingsOf(codebase, configuration, { functions: codebase.ownFunctions() });
  const cached = (home.results?.findings ?? [])
    .filter((each) => each.path === path && each.rule !== UNUSED_SUPPRESSION)
    .map((each): Finding => {
      const span = { start: source.offsetAt(each.range.start), end: source.offsetAt(each.range.end) };
      return { ...each, span, expression: span, steps: [], otherInputs: [] };
    })
    .filter(
      ({ rule, span }) => !found.some((own) => own.path === path && own.rule === rule && own.span.start === span.start),
    );
  return { ...subject, findings: [...found, ...cached] };
}
