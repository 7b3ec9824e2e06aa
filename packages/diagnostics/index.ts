export { CHECKS, ERRORS, type CheckCode, type Code } from './codes';
export {
  allOrFail,
  chainDetails,
  collectFaults,
  fail,
  JobpackError,
  withContext,
  type Detail,
  type Diagnostic,
  type Finding,
  type Location,
} from './diagnostic';
export { formatBytes, formatCount, formatDiagnostic, formatLocation } from './format';
export { nearest } from './nearest';
export { createReporter, reportFindings, withProgress, type CheckLevels, type Reporter } from './reporter';
export { errorCode, errorMessage, explainSystemError } from './system-error';
