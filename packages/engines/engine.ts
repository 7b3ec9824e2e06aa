import type { Finding } from '../diagnostics';
import type { Coordinate, LockedArtifact, ModulePattern } from '../manifest';
import type { LockedGraph } from './locked-graph';

/** All that differs between the things a job can run on. Nothing below this package knows one by name. */
export interface Engine {
  /** What a lock depends on, as its `declared` lines. */
  declarations: string[];
  defaultJava: number;
  mainMustBePublic: boolean;
  /** The version of one of the engine's own modules that is written without one. */
  defaultVersion(module: ModulePattern): string | undefined;
  /** Whether an artifact stays out of the jar although its scope would put it in. */
  leavesOut(module: ModulePattern): boolean;
  /** Advice for an artifact that no repository has, where the engine knows the usual cause. */
  explainMissing(coordinate: Coordinate): string | undefined;
  check(graph: LockedGraph): Finding[];
  /** The argument list that starts the job, from inside the output folder. */
  launchCommand(jar: string): string[];
  /** Absent where a job is a plain program. */
  embedded?(artifacts: LockedArtifact[]): EmbeddedEngine;
}

/** How to run a job in one local JVM. */
export interface EmbeddedEngine {
  /** What stands in for the cluster's own libraries. Their versions are fixed, and they are not locked. */
  parts: Coordinate[];
  /** What the parts replace, should the job's `provided` bring it too. */
  replaces: ModulePattern[];
  /** A Java source file of ours, compiled against the parts on first use, whose `main` runs the job. */
  runnerSource: string;
  runnerClass: string;
  jvmFlags: string[];
  runnerArguments(job: { jar: string; args: string[]; scratch: string }): string[];
}
