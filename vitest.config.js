export default { test: { include: ['test/**/*.test.ts'], testTimeout: 120_000, silent: 'passed-only' } };
