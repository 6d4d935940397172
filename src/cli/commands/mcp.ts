import { Command } from 'commander';
import { withExamples } from '../help.js';
import { say, verboseLogger } from '../output/terminal.js';
import { withGannet } from '../with-gannet.js';

const EXAMPLES = ['gannet mcp', 'GANNET_ALLOW_HOSTS=localhost:3000 gannet mcp'];

export function mcpCommand(): Command {
  const command = new Command('mcp')
    .description("Offer Gannet's tools to an agent, by MCP on stdio")
    .action(run);
  return withExamples(command, EXAMPLES);
}

async function run(_flags: object, command: Command): Promise<void> {
  const { serveStdio } = await import('../../mcp/index.js');
  if (process.stdin.isTTY) say('Waiting for MCP messages on stdin. An MCP client should start this command.');
  await withGannet(command, (gannet, signal) => serveStdio(gannet, signal, verboseLogger), { guarded: true });
}
