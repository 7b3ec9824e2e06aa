import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Files } from './folders';

export interface TestServer {
  url: string;
  requests: IncomingMessage[];
  close(): Promise<void>;
}

/** Returns true if it has dealt with the request. `attempt` counts requests for one path, from 1. */
export type Intercept = (request: IncomingMessage, response: ServerResponse, attempt: number) => unknown;

/** Serves files on loopback. */
export async function serve(files: Files, intercept: Intercept = () => false): Promise<TestServer> {
  const requests: IncomingMessage[] = [];
  const server = createServer((request, response) => {
    requests.push(request);
    if (intercept(request, response, requests.filter(({ url }) => url === request.url).length)) return;
    const name = decodeURIComponent(new URL(request.url ?? '', 'http://localhost').pathname)
      .slice(1)
      .replace(/\/$/, '/index.html');
    const content = files[name];
    const headers = {
      'content-type': name.endsWith('.html') ? 'text/html' : 'application/octet-stream',
      'content-length': Buffer.byteLength(content ?? ''),
    };
    response.writeHead(content === undefined ? 404 : 200, headers).end(content);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}

export function requireLogin(username: string, password: string): Intercept {
  const expected = `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
  return (request, response) =>
    request.headers.authorization !== expected && response.writeHead(401, { 'www-authenticate': 'Basic' }).end();
}
