import { Command } from 'commander';
import { say, verboseLogger } from '../output.js';
import { withGannet } from '../with-gannet.js';

export function mcpCommand(): Command {
  return new Command('mcp').description("Offer Gannet's tools to an agent, by MCP on stdio").action(run);
}

async function run(_flags: object, command: Command): Promise<void> {
  const { serveStdio } = await import('../../mcp/index.js');
  if (process.stdin.isTTY) say('Waiting for MCP messages on stdin. An MCP client should start this command.');
  await withGannet(command, (gannet, signal) => serveStdio(gannet, signal, verboseLogger), { guarded: true });
}
