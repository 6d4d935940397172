// npm run bench -- robots DATA_FOLDER
// Scores the robots.txt reader on the verdicts of google/robotstxt-spec-test, kept as robots.jsonl.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseRobots } from '../src/net/index.js';

type Case = {
  group: string;
  robotsBase64: string;
  url: string;
  agent: string;
  allowed: boolean;
  googleOnly: boolean;
};

const [folder] = process.argv.slice(2);
if (!folder) {
  console.error('Usage: npm run bench -- robots DATA_FOLDER');
  process.exit(2);
}

const lines = readFileSync(join(folder, 'robots.jsonl'), 'utf8').trim().split('\n');
const cases: Case[] = lines.map((line) => JSON.parse(line));

for (const googleOnly of [false, true]) {
  const chosen = cases.filter((one) => one.googleOnly === googleOnly);
  const wrong = chosen.filter(
    ({ robotsBase64, agent, url, allowed }) =>
      parseRobots(Buffer.from(robotsBase64, 'base64'), agent).allows(url) !== allowed,
  );
  console.log(
    `${googleOnly ? 'Beyond the standard' : 'RFC 9309'}: ${chosen.length - wrong.length} of ${chosen.length}`,
  );
  for (const { group, agent, url, allowed } of wrong)
    console.log(`  ${group}: ${agent} ${url} expects ${allowed}`);
  if (!googleOnly && wrong.length > 0) process.exitCode = 1;
}
