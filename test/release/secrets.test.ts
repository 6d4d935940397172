import { expect, onTestFinished, test } from 'vitest';
import { cli } from '../support/cli.js';
import { createCluster } from '../support/cluster.js';
import { failure } from '../support/model.js';
import { serveProxy } from '../support/proxy.js';
import { eventually } from '../support/receiver.js';
import { serveS3 } from '../support/s3.js';
import { serve, serveModel, tempDir } from '../support/scoped.js';
import { startPostgres } from '../support/services.js';
import { json } from '../support/site.js';
import { tenant } from '../support/tenant.js';
import { Canaries, contentsOf } from './canaries.js';

const SIGN_IN = `<title>Sign in</title><form method="post" action="/account">
  <input name="user"><input name="pass" type="password"><input name="code"><button>Go</button></form>`;

const withLogin = (url: string, password: string) => url.replace(/\/\/([^@/]*@)?/, `//ada:${password}@`);

/** A server at debug level, with a secret in each of its settings, and all that it talks to. */
async function startScene() {
  const canaries = new Canaries();
  const plant = canaries.plant.bind(canaries);
  const cookie = { 'set-cookie': `visit=${plant('cookie that the site sets')}` };
  const [site, receiver, model, proxy, pooled, s3] = await Promise.all([
    serve({
      '/login': SIGN_IN,
      '/captcha': {
        status: 403,
        body: '<title>Are you human?</title><div class="g-recaptcha" data-sitekey="k"></div>',
      },
      '/solver': { status: 500 },
      '/robots.txt': { status: 404 },
      '/sitemap.xml': { status: 404 },
      '/gone': { status: 404, headers: cookie, body: 'Gone' },
      '*': { headers: cookie, body: '<title>Account</title><h1>Kettles</h1><a href="/gone">Old</a>' },
    }),
    serve({ '/hook': { status: 204 }, '/broken': { status: 500 } }),
    serveModel([
      ({ instructions, authorization }) => {
        if (instructions.includes('Refuse')) return failure(401, `Wrong key: ${authorization}`);
        return instructions.includes('Sign in')
          ? { steps: [login('{{password}}'), MISS] }
          : { name: 'Kettles' };
      },
    ]),
    serveProxy('http', { username: 'ada', password: plant('proxy password') }),
    serveProxy('socks5', { username: 'ada', password: plant('pool password') }),
    serveS3(),
  ]);
  site.routes['/proxies'] = json([pooled.url]);
  const nodes = createCluster(
    { options: { databaseUrl: '', secret: plant('GANNET_SECRET') } },
    {
      ...model.env,
      GANNET_LLM_KEY: plant('model key'),
      GANNET_API_KEY: plant('admin key'),
      GANNET_METRICS_TOKEN: plant('metrics token'),
      GANNET_S3_URL: `http://S3RVER:${plant('bucket secret')}@${s3.host}/pages`,
      GANNET_PROXIES: site.url(`/proxies?t=${plant('query of a proxy list')}`),
      GANNET_PROXIES_KEY: plant('key of a proxy list'),
      GANNET_CHALLENGE_URL: site.url('/solver'),
      GANNET_CHALLENGE_KEY: plant('key for challenges'),
      GANNET_WEBHOOK_RETRY_MS: '1',
      GANNET_LOG_LEVEL: 'debug',
    },
  );
  onTestFinished(nodes.close);
  const node = await nodes.startNode(['serve'], {});
  const admin = tenant(node.url, plant('admin key'));
  const alice = tenant(
    node.url,
    plant('client key', (await admin.client.admin.createKey({ client: 'alice' })).key),
  );
  return { canaries, plant, site, receiver, model, proxy, s3, dataDir: nodes.dataDir, node, admin, alice };
}

type Scene = Awaited<ReturnType<typeof startScene>>;

const MISS = { type: 'click', selector: '#nowhere', timeout: 200 };

const login = (passwordValue: string) => ({
  type: 'login',
  usernameSelector: '[name=user]',
  usernameValue: 'ada',
  passwordSelector: '[name=pass]',
  passwordValue,
  submitSelector: 'button',
});

/** Each has the status that it is to be answered with. */
function requestsOf({ plant, site, receiver, proxy }: Scene): [string, object, number][] {
  const url = (path: string) => withLogin(site.url(path), plant('password in a URL'));
  const access = {
    headers: { 'x-api-key': plant('header') },
    cookies: `sid=${plant('cookie')}`,
    proxy: proxy.url,
  };
  const webhook = (path: string) => ({
    url: `${withLogin(receiver.url(path), plant('password of a webhook'))}?t=${plant('query of a webhook')}`,
    secret: `whsec_${btoa(plant('webhook secret'))}`,
    headers: { 'x-token': plant('header of a webhook') },
    events: ['started', 'page', 'completed', 'failed'],
  });
  const given = { ...access, webhook: webhook('/hook') };
  const schema = { type: 'object', properties: { name: { type: 'string' } } };
  const variables = { password: `${plant('variable')} &"<é`, apiToken: plant('token in a variable') };
  const steps = [{ type: 'input', selector: '[name=code]', value: '{{apiToken}}' }, login('{{password}}')];
  const typed = { type: 'input', selector: '[name=pass]', value: plant('typed password') };
  const form = {
    url: url('/login'),
    steps: [
      {
        name: 'sign in',
        wait_for: 'form',
        fields: [{ type: 'text', selector: '[name=pass]', data_key: 'word' }],
        next_action: { type: 'click', selector: 'button' },
      },
    ],
  };
  const wrongProxy = withLogin(proxy.url, plant('wrong proxy password'));
  const job = {
    type: 'scrape',
    url: url('/'),
    ...access,
    headers: { 'x-token': plant('header of a schedule') },
  };
  const renew = {
    flow: { startUrl: url('/login'), steps },
    variables: { ...variables, password: plant('renewal') },
  };
  const options = { ...access, headers: { 'x-token': plant('header of a scraper') } };
  return [
    [
      '/v1/sessions',
      { name: 'shop', url: site.url(), cookies: `sid=${plant('session')}`, proxy: proxy.url, renew },
      201,
    ],
    ['/v1/scrapers', { name: 'shop', builtIn: 'article', options }, 201],
    ['/v1/scrapers/shop/run', { url: url('/') }, 202],
    ['/v1/schedules', { cron: '@yearly', job, trackChanges: false, webhook: webhook('/hook') }, 201],
    ['/v1/webhooks', webhook('/broken'), 201],
    ['/v1/scrape', { url: url('/'), ...given, maxAgeMs: 60_000, extract: { schema } }, 200],
    ['/v1/scrape', { url: url('/'), ...given, extract: { schema, prompt: 'Refuse' } }, 200],
    ['/v1/scrape', { url: url('/'), session: 'shop' }, 200],
    ['/v1/scrape', { url: url('/'), proxy: true }, 200],
    ['/v1/scrape', { url: url('/captcha'), ...given, engine: 'http', solveCaptcha: true }, 200],
    ['/v1/scrape', { url: url('/'), proxy: wrongProxy }, 200],
    ['/v1/scrape', { url: url('/login'), ...given, actions: [typed, MISS] }, 200],
    ['/v1/scrape', { url: url('/'), ...given, timeoutMs: 'soon', proxy: `${wrongProxy}:0` }, 400],
    ['/v1/scrape', { url: `${url('')}:0:0` }, 400],
    ['/v2/scrape', { url: url('/'), headers: access.headers }, 200],
    ['/v2/crawl', { url: url('/'), scrapeOptions: { headers: access.headers } }, 200],
    ['/v1/map', { url: url('/'), ...given, delayMs: 0 }, 202],
    ['/v1/learn', { examples: [{ url: url('/'), data: { name: 'Kettles' } }], ...given }, 202],
    ['/v1/research', { urls: [url('/')], schema, ...given }, 202],
    ['/v1/crawl', { url: url('/'), ...given, delayMs: 0 }, 202],
    ['/v1/batch', { urls: [url('/'), url('/gone'), `${url('')}:0:0`], ...given, delayMs: 0 }, 202],
    ['/v1/reviews', { url: url('/'), ...given }, 202],
    ['/v1/flow', { startUrl: url('/login'), steps, variables, ...given, debug: 'end' }, 202],
    [
      '/v1/flow',
      {
        flow: { startUrl: url('/login'), steps: [typed, ...steps, MISS] },
        variables,
        ...given,
        debug: 'end',
      },
      202,
    ],
    ['/v1/flow', { flow: form, rows: [{ word: plant('password in a row') }], ...given }, 202],
    ['/v1/generate', { url: url('/login'), prompt: 'Sign in', variables, maxIterations: 2, ...given }, 202],
  ];
}

/** All that the API will say of the jobs and of what holds a secret. */
async function readEverything({ admin, alice, node, plant }: Scene) {
  const download = async (path: string) =>
    Buffer.from(await (await fetch(node.url + path, { headers: { 'x-api-key': admin.key } })).arrayBuffer());
  const paths =
    `/health /v1/jobs /v1/sessions /v1/scrapers /v1/scrapers/shop/versions/1?client=alice /v1/schedules
    /v1/webhooks /v1/webhooks/deliveries /v1/proxies /v1/admin/keys /v1/stats/problems`.split(/\s+/);
  for (const { id } of await admin.client.jobs.list().all()) {
    const parts = ['', '/results', '/items', '/logs', '/stream', '/export?format=csv', '/export?format=zip'];
    for (const { seq } of await admin.client.jobs.artifacts(id).all()) parts.push(`/artifacts/${seq}`);
    paths.push(...parts.map((part) => `/v1/jobs/${id}${part}`));
  }
  const answers = await Promise.all(paths.map(async (path) => [path, await download(path)]));
  const others = [
    await alice.get('/v1/sessions'),
    await tenant(node.url, plant('metrics token')).get('/metrics'),
    await tenant(node.url, plant('wrong key')).get('/v1/jobs'),
  ];
  return { ...Object.fromEntries(answers), others };
}

test('no secret reaches an answer, a log, a webhook, a prompt, the bucket or the database', async () => {
  const scene = await startScene();
  const { canaries, site, receiver, model, s3, node, alice } = scene;
  const stored: Buffer[] = [];
  s3.fault = (request) => {
    const chunks: Buffer[] = [];
    request.on('data', (chunk) => chunks.push(chunk)).pause();
    request.on('end', () => stored.push(Buffer.concat(chunks)));
    return false;
  };
  const answers = [];
  for (const [path, body, status] of requestsOf(scene)) {
    const answer = await alice.post(path, body);
    expect(answer.status, `${path}: ${JSON.stringify(answer.body)}`).toBe(status);
    // The one place where a secret is given back is the answer to the request that gave it.
    if (path !== '/v1/webhooks') answers.push(answer.body);
    if (path === '/v1/schedules') await alice.client.schedules.runNow(answer.body.id);
  }
  const jobs = await Promise.all(
    (await alice.client.jobs.list().all()).map(({ id }) => alice.client.wait(id)),
  );
  await eventually(async () =>
    expect(await alice.client.webhooks.deliveries({ status: 'pending' }).all()).toEqual([]),
  );

  const places = {
    ...Object.fromEntries(answers.map((answer, index) => [`answer ${index}`, answer])),
    ...(await readEverything(scene)),
    webhooks: receiver.requests.map(({ body }) => body),
    prompts: model.requests.map(({ body }) => body),
    bucket: stored,
    database: contentsOf(scene.dataDir),
    log: await node.stop().then(() => node.output),
  };
  const leaks = Object.entries(places).flatMap(([place, content]) =>
    Object.entries(canaries.foundIn(content)).map(([name, text]) => `${name}, in ${place}: ${text}`),
  );
  expect(leaks).toEqual([]);

  // The search proves nothing unless the secrets were used, and work both failed and succeeded.
  const sent = canaries.foundIn([site.requests, receiver.requests, model.requests]);
  expect(canaries.names.filter((name) => !(name in sent)).join(', ')).toBe(
    'proxy password, pool password, GANNET_SECRET, admin key, metrics token, bucket secret, client key, ' +
      'webhook secret, typed password, wrong proxy password, renewal, wrong key',
  );
  expect(jobs.filter(({ type }) => type === 'flow').map(({ status }) => status)).toEqual([
    'completed',
    'failed',
    'completed',
  ]);
  expect(stored.filter(({ length }) => length > 0).length).toBeGreaterThan(5);
  expect(node.output.stderr).toContain('"level":"debug"');
}, 240_000);

test("no password of a node's database, queue or bucket is shown, whether it works or not", async () => {
  const canaries = new Canaries();
  const [postgres, stranger] = await Promise.all([startPostgres(), serve({ '*': { status: 403 } })]);
  onTestFinished(postgres.stop);
  const { options, query } = await postgres.createDatabase();
  await query(`create role ada login superuser password '${canaries.plant('database')}'`);
  const databaseUrl = withLogin(options.databaseUrl, canaries.plant('database'));
  const cluster = createCluster(
    { options: { databaseUrl, secret: canaries.plant('GANNET_SECRET') } },
    {
      GANNET_S3_URL: withLogin(stranger.url('/pages'), canaries.plant('bucket')),
      GANNET_CONNECT_WAIT_MS: '1000',
      GANNET_LOG_LEVEL: 'debug',
    },
  );
  onTestFinished(cluster.close);
  const faults = [
    { GANNET_DATABASE_URL: withLogin(databaseUrl, canaries.plant('wrong database')) },
    { GANNET_REDIS_URL: withLogin(stranger.url().replace('http', 'redis'), canaries.plant('Redis')) },
  ];
  const api = await cluster.startApi();
  const failed = await Promise.all(
    faults.map((fault) => cli(['worker', '--data', tempDir()], { env: { ...cluster.env, ...fault } })),
  );
  const [health, metrics] = await Promise.all([api.admin.get('/health'), api.admin.get('/metrics')]);
  const installation = await query('select * from installation');
  await api.stop();
  expect(failed.map(({ code }) => code)).not.toContain(0);
  expect(JSON.stringify(health.body.checks.bucket)).toContain('403');
  expect(canaries.foundIn([failed, health.body, metrics.body, installation, api.output])).toEqual({});
}, 120_000);
