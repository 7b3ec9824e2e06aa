import {
  chainDetails,
  JobpackError,
  type Detail,
  type Diagnostic,
  type Finding,
  type Location,
} from '../../diagnostics';
import { formatCoordinate, moduleKey, type Coordinate } from '../../manifest';
import { UnresolvablePom } from '../model/effective-pom';
import { formatPomId, InvalidPom } from '../model/pom';
import type { PomFault } from './descriptor';

export function describeChain(chain: Coordinate[], location: Location | undefined): Detail[] {
  return chainDetails(chain.map(formatCoordinate), location);
}

/** The diagnostics for a POM that could not be read, under the chain that asked for it. */
export function explainFailure(error: unknown, chain: Detail[]): Diagnostic[] {
  if (error instanceof JobpackError) {
    return error.diagnostics.map((diagnostic) => ({
      ...diagnostic,
      details: [...chain, ...(diagnostic.details ?? [])],
    }));
  }
  if (error instanceof UnresolvablePom) {
    const ids = error.repositories.map(({ id }) => id).join(', ');
    return [
      {
        code: 'not-found',
        message: `No repository has the ${error.role} ${formatPomId(error.id)}`,
        details: [...chain, { text: `looked in ${ids}` }],
        hint: 'check the name and the version, or add the repository that has it to `repositories`',
      },
    ];
  }
  if (error instanceof InvalidPom) {
    const hint = 'use another version of it, or list the versions that you need under `versions`';
    return [{ code: 'pom-unusable', message: `A BOM is invalid: ${error.message}`, details: chain, hint }];
  }
  throw error;
}

export function explainFault(coordinate: Coordinate, fault: PomFault, chain: Detail[]): Finding {
  const name = `${moduleKey(coordinate)}:${coordinate.version}`;
  const hint = 'if the job needs them, add them to `dependencies`';
  if (fault.kind === 'missing') {
    const message = `${name} has no POM, so its own dependencies are unknown`;
    return { code: 'pom-missing', level: 'warn', message, details: chain, hint };
  }
  return {
    code: 'pom-invalid',
    level: 'warn',
    message: `The POM of ${name} is invalid, so its own dependencies are dropped: ${fault.reason}`,
    details: [...chain, ...fault.lost.map((lost) => ({ text: `lost: ${lost}` }))],
    hint,
  };
}
