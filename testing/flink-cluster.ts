import * as fs from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import * as path from 'node:path';
import { start, waitUntil, type Outcome } from './commands';
import { temporaryFolder } from './folders';
import { flinkDistribution } from './tools';

/** A stock standalone cluster on loopback: one job manager and one task manager. */
export interface FlinkCluster {
  url: string;
  /** Copies an output folder elsewhere, and runs its launch.json's command there. */
  launch(dist: string, ...args: string[]): Promise<Outcome>;
  /** What jobs have printed on the task manager. */
  workerOutput(): string;
  stop(): Promise<void>;
}

export async function startFlinkCluster(version: string): Promise<FlinkCluster> {
  const { home, pythonBin } = await flinkDistribution(version);
  const [rest, rpc] = [await freePort(), await freePort()];
  const shipped = fs.readFileSync(path.join(home, 'conf', 'config.yaml'), 'utf8');
  const folder = temporaryFolder();
  const config = {
    'env.java.opts.all': `${/^ +all: (.*)$/m.exec(shipped)?.[1]} -XX:TieredStopAtLevel=1`,
    'jobmanager.rpc.address': '127.0.0.1',
    'jobmanager.rpc.port': rpc,
    'jobmanager.bind-host': '127.0.0.1',
    'jobmanager.memory.process.size': '1200m',
    'taskmanager.host': '127.0.0.1',
    'taskmanager.bind-host': '127.0.0.1',
    'taskmanager.memory.process.size': '2400m',
    'taskmanager.memory.jvm-metaspace.size': '512m',
    'taskmanager.numberOfTaskSlots': 4,
    'rest.address': '127.0.0.1',
    'rest.bind-address': '127.0.0.1',
    'rest.port': rest,
    'io.tmp.dirs': folder,
    'web.tmpdir': folder,
  };
  fs.cpSync(path.join(home, 'conf'), path.join(folder, 'conf'), { recursive: true });
  fs.writeFileSync(
    path.join(folder, 'conf', 'config.yaml'),
    Object.entries(config)
      .map(([key, value]) => `${key}: ${value}\n`)
      .join(''),
  );

  const env = {
    ...process.env,
    FLINK_CONF_DIR: path.join(folder, 'conf'),
    FLINK_LOG_DIR: folder,
    FLINK_PID_DIR: folder,
    PATH: [path.join(home, 'bin'), pythonBin, process.env.PATH].join(path.delimiter),
  };
  const startRole = (role: string): ReturnType<typeof start> =>
    start(path.join(home, 'bin', `${role}.sh`), ['start-foreground'], { env, cwd: folder });
  const [manager, worker] = [startRole('jobmanager'), startRole('taskmanager')];
  const url = `http://127.0.0.1:${rest}`;

  async function stop(): Promise<void> {
    for (const role of [worker, manager]) role.signal('SIGKILL');
    await Promise.all([worker.ended, manager.ended]);
  }

  try {
    await waitUntil(
      () => `a task manager:\n${manager.output()}\n${worker.output()}`,
      () => hasTaskManager(url),
    );
  } catch (error) {
    await stop();
    throw error;
  }
  return {
    url,
    stop,
    workerOutput: worker.output,
    launch(dist, ...args) {
      const copy = path.join(temporaryFolder(), 'moved');
      fs.cpSync(dist, copy, { recursive: true });
      const { command } = JSON.parse(fs.readFileSync(path.join(copy, 'launch.json'), 'utf8')) as { command: string[] };
      return start(command[0] ?? '', [...command.slice(1), ...args], { cwd: copy, env }).ended;
    },
  };
}

async function hasTaskManager(url: string): Promise<boolean> {
  try {
    return ((await (await fetch(`${url}/overview`)).json()) as { taskmanagers: number }).taskmanagers > 0;
  } catch {
    return false;
  }
}

export function freePort(): Promise<number> {
  return new Promise((resolve) => {
    const server = createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address() as AddressInfo;
      server.close(() => resolve(port));
    });
  });
}
