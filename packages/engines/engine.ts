import type { Finding } from '../diagnostics';
import type { Coordinate, LockedArtifact, ModulePattern } from '../manifest';
import type { LockedGraph } from './locked-graph';

/** All that differs between the things a job can run on. Nothing below this package knows one by name. */
export interface Engine {
  /** What a lock depends on, as its `declared` lines. */
  declarations: string[];
  defaultJava: number;
  mainMustBePublic: boolean;
  /** Absent where the engine runs no Python, or no SQL. */
  python?: PythonSupport;
  sql?: SqlSupport;
  /** The version of one of the engine's own modules that is written without one. */
  defaultVersion(module: ModulePattern): string | undefined;
  /** Whether an artifact stays out of the jar although its scope would put it in. */
  leavesOut(module: ModulePattern): boolean;
  /** Advice for an artifact that no repository has, where the engine knows the usual cause. */
  explainMissing(coordinate: Coordinate): string | undefined;
  check(graph: LockedGraph): Finding[];
  /** The argument list that starts the job, from inside the output folder. */
  launchCommand(launch: Launch): string[];
  /** Absent where a job is a plain program. */
  embedded?(job: LocalJob): EmbeddedEngine;
}

export interface PythonSupport {
  /** The engine's own package. It and all that it needs are on the cluster. */
  requirement: string;
  defaultVersion: string;
  defaultShip: 'installed' | 'wheels';
  /** What a JVM job has to bundle to call Python. */
  bridge?: Coordinate;
}

/** A Java source file of ours, compiled on first use. */
export interface Runner {
  source: string;
  mainClass: string;
}

export interface SqlSupport {
  runner: Runner;
  /** The resources that tell the runner what to run. Fails on a script that cannot be split. */
  resources(script: string, file: { name: string; shown: string }): Record<string, string>;
}

/** What there is to start. Paths are relative to the output folder, or absolute in a local run. */
export interface Launch {
  jar?: string;
  /** For a job that Python starts. */
  module?: string;
  pythonPath?: string;
  requirements?: { file: string; wheels: string };
  archives: { file: string; as: string }[];
  executable?: string;
  clientExecutable?: string;
}

export interface LocalJob {
  artifacts: LockedArtifact[];
  runsSql: boolean;
  /** Of an environment that holds the engine's Python package, if the job has Python. */
  sitePackages?: string;
}

/** How to run a job in one local JVM. */
export interface EmbeddedEngine {
  /** What stands in for the cluster's own libraries. Their versions are fixed, and they are not locked. */
  parts: Coordinate[];
  /** More such libraries, which are on this machine already. */
  jars: string[];
  /** What those replace, should the job's `provided` bring it too. */
  replaces: ModulePattern[];
  runner: Runner;
  jvmFlags: string[];
  env: NodeJS.ProcessEnv;
  runnerArguments(launch: Launch, args: string[], scratch: string): string[];
}
