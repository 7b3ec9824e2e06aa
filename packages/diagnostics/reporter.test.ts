import { createReporter } from '.';

function record(isTTY, env = {}) {
  const written = [];
  return { written, reporter: createReporter({ isTTY, write: (text) => written.push(text) }, env) };
}

beforeEach(() => jest.useFakeTimers());

it('shows progress only for a wait of over a second, as whole lines in a log', () => {
  const { written, reporter } = record(false);
  const end = reporter.progress(() => 'Downloading');
  jest.advanceTimersByTime(999);
  expect(written).toEqual([]);
  jest.advanceTimersByTime(3000);
  end();
  jest.advanceTimersByTime(60_000);
  expect(written).toEqual(['Downloading...\n']);
});

it('redraws one line on a terminal, and clears it before a message', () => {
  const { written, reporter } = record(true);
  reporter.progress(() => 'Downloading');
  jest.advanceTimersByTime(1000);
  reporter.info('done');
  expect(written.join('')).toBe('\r\x1b[KDownloading...\r\x1b[Kdone\n');
});

it('obeys NO_COLOR, and lets no name steer the terminal', () => {
  const { written, reporter } = record(true, { NO_COLOR: '1' });
  reporter.error({ code: 'not-found', message: 'No repository has \x1b[2Jx' });
  expect(written).toEqual(['error[not-found]: No repository has \\x1b[2Jx\n']);
});
