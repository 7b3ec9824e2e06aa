import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import * as path from 'node:path';
import { listFiles } from '../../packages/system';
import { run, start, waitUntil } from '../../testing/commands';
import { freePort } from '../../testing/flink-cluster';
import { temporaryFolder } from '../../testing/folders';
import { serve } from '../../testing/http-server';
import { needs, repositoryFiles } from '../../testing/maven-repository';
import { maven } from '../../testing/tools';
import { installedWorkspace, type Workspace } from '../../testing/workspace';

const FILES = repositoryFiles({ 'a:1': needs('big:1'), 'big:1': { jar: { noise: randomBytes(12_000_000) } } });
const BIG = 'g/big/1/big-1.jar';

let workspace: Workspace;

beforeAll(async () => {
  workspace = await installedWorkspace();
});

function setUp(url, names = ['job']) {
  for (const name of names) {
    workspace.write({
      [`${name}/jobpack.yaml`]: `dependencies: {compile: g:a:1}\nrepositories: {id: central, url: '${url}'}`,
    });
    fs.rmSync(workspace.path(`${name}/jobpack.lock`), { force: true });
  }
  const store = temporaryFolder();
  const stored = () => listFiles(path.join(store, 'v1/files')).filter((name) => name.endsWith('big-1.jar'));
  return {
    env: { JOBPACK_CACHE: store },
    isWhole: () => stored().map((name) => fs.readFileSync(path.join(store, 'v1/files', name)).equals(FILES[BIG])),
  };
}

it('trusts nothing that a killed process left', async () => {
  let stalled = false;
  const server = await serve(FILES, (request, response, attempt) => {
    if (request.url !== `/${BIG}` || attempt > 1) return false;
    response
      .writeHead(200, { 'content-length': FILES[BIG].length })
      .write(FILES[BIG].subarray(0, 9_000_000), () => (stalled = true));
    return true;
  });
  const { env, isWhole } = setUp(server.url);
  const nx = workspace.startNx(['run', 'job:lock'], env);
  await waitUntil(nx.output, () => stalled);
  nx.signal('SIGKILL');
  await nx.ended;
  expect(isWhole()).toEqual([]);
  expect((await workspace.tryNx(['run', 'job:lock'], env).finally(server.close)).code).toBe(0);
  expect(isWhole()).toEqual([true]);
});

it('shares a store between two processes that download one file at once', async () => {
  const waiting = [];
  const server = await serve(FILES, (request, response) => {
    if (request.url !== `/${BIG}`) return false;
    if (waiting.push(response) === 2) for (const held of waiting) held.end(FILES[BIG]);
    return true;
  });
  const { env, isWhole } = setUp(server.url, ['job', 'other']);
  expect((await workspace.tryNx(['run-many', '-t', 'lock', '--parallel=2'], env).finally(server.close)).code).toBe(0);
  expect(isWhole()).toEqual([true]);
  expect(workspace.read('job/jobpack.lock')).toBe(workspace.read('other/jobpack.lock'));
});

it('says so when the disk takes no more, and stores no part', async () => {
  const server = await serve(FILES);
  const { env, isWhole } = setUp(server.url);
  // A limit on file size fails a write as a full disk does, and needs no privilege.
  const limited = [
    '-c',
    'trap "" XFSZ; ulimit -f 10000; exec "$0" run job:lock',
    workspace.path('node_modules/.bin/nx'),
  ];
  const { code, output } = await start('bash', limited, {
    cwd: workspace.root,
    env: { ...workspace.env, ...env },
  }).ended.finally(server.close);
  expect({ code, output }).toMatchObject({ code: 1, output: expect.stringContaining('error[file-system]') });
  expect(isWhole()).toEqual([]);
  expect(listFiles(path.join(env.JOBPACK_CACHE, 'v1/tmp'))).toEqual([]);
});

it('goes through a real nginx with TLS from a private authority, a password that Maven encrypted, and a proxy', async () => {
  const port = await freePort();
  const folder = temporaryFolder(
    Object.fromEntries(Object.entries(FILES).map(([name, content]) => [`repository/${name}`, content])),
  );
  const openssl = (...args) => run('openssl', args, { cwd: folder });
  const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes', '-days', '2'];
  openssl('req', '-x509', ...key, '-subj', '/CN=Test authority', '-keyout', 'ca.key', '-out', 'ca.pem');
  openssl(
    'req',
    '-x509',
    ...key,
    '-subj',
    '/CN=localhost',
    '-addext',
    'subjectAltName=DNS:localhost',
    '-CA',
    'ca.pem',
    '-CAkey',
    'ca.key',
    '-keyout',
    'server.key',
    '-out',
    'server.pem',
  );
  fs.writeFileSync(path.join(folder, 'users'), `me:${openssl('passwd', '-apr1', 'hunter2')}`);
  const temporaries = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi']
    .map((name) => `${name}_temp_path ${folder};`)
    .join(' ');
  fs.writeFileSync(
    path.join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; error_log stderr notice; events {}
     http { access_log off; ${temporaries} server { listen 127.0.0.1:${port} ssl; ssl_certificate server.pem; ssl_certificate_key server.key;
       root repository; auth_basic repository; auth_basic_user_file users; } }`,
  );
  const nginx = start('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr']);

  const mvn = await maven();
  fs.writeFileSync(
    path.join(folder, 'settings-security.xml'),
    `<settingsSecurity><master>${run(mvn, ['-B', '-emp', 'master'])}</master></settingsSecurity>`,
  );
  const password = run(mvn, ['-B', `-Dsettings.security=${folder}/settings-security.xml`, '-ep', 'hunter2']);
  const mirror = `<mirrors><mirror><id>corp</id><mirrorOf>*</mirrorOf><url>https://localhost:${port}</url></mirror></mirrors>`;
  const login = `<servers><server><id>corp</id><username>me</username><password>${password}</password></server></servers>`;
  const lockWith = (settings, more = {}) => {
    fs.writeFileSync(path.join(folder, 'settings.xml'), `<settings>${settings}</settings>`);
    const trust = {
      JOBPACK_MAVEN_SETTINGS: path.join(folder, 'settings.xml'),
      NODE_EXTRA_CA_CERTS: path.join(folder, 'ca.pem'),
    };
    return workspace.tryNx(['run', 'job:lock'], { ...setUp('http://127.0.0.1:1').env, ...trust, ...more });
  };
  const tunnels = [];
  const proxy = createServer().on('connect', (request, client) => {
    tunnels.push(request.url);
    const upstream = connect(port, '127.0.0.1', () => client.write('HTTP/1.1 200 OK\r\n\r\n'));
    for (const socket of [client, upstream]) socket.on('error', () => undefined);
    upstream.pipe(client).pipe(upstream);
  });
  await new Promise((resolve) => proxy.listen(0, '127.0.0.1', resolve));

  try {
    expect((await lockWith(mirror + login, { NODE_EXTRA_CA_CERTS: '' })).output).toMatch(
      /error\[unreachable\][^]*NODE_EXTRA_CA_CERTS/,
    );
    expect((await lockWith(mirror)).output).toMatch(/error\[not-authorized\][^]*<id>corp<\/id>/);
    expect((await lockWith(mirror + login)).output).toContain('Locked 2 artifacts');
    expect(
      (await lockWith(mirror + login, { HTTPS_PROXY: `127.0.0.1:${proxy.address().port}`, NO_PROXY: '' })).code,
    ).toBe(0);
    expect(tunnels).toContain(`localhost:${port}`);
  } finally {
    proxy.close();
    nginx.signal('SIGTERM');
    await nginx.ended;
  }
});
