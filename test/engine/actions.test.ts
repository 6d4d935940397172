import { afterAll, describe, expect, test } from 'vitest';
import { Gannet } from '../../src/index.js';
import { cli } from '../support/cli.js';
import { serve, tempFile } from '../support/scoped.js';

const gannet = new Gannet();
afterAll(() => gannet.close());

async function scrape(routes, actions, options = {}) {
  const site = await serve(typeof routes === 'string' ? { '/': routes } : routes);
  return { site, ...(await gannet.scrape(site.url(), { actions, ...options })) };
}

const lines = ({ markdown }) => markdown.split('\n').filter((line) => /\w/.test(line));

test('runs the actions, and then reads the page that they led to', async () => {
  const page = await scrape(
    {
      '/': '<form action="/find"><input name="q"><input type="checkbox" name="new"><input type="checkbox" name="ads" checked><button>Go</button></form>',
      '/find': ({ path }) => `<body style="height: 3000px"><h1>Results for ${path}</h1>`,
    },
    [
      { type: 'type', selector: "input[name='q']", value: 'kettle' },
      { type: 'check', selector: '[name=new]' },
      { type: 'uncheck', selector: '//input[@name="ads"]' },
      { type: 'click', value: 'form button' },
      { type: 'wait', duration: 10 },
      { type: 'scroll', to: '80%' },
      { type: 'evaluate', name: 'scrolled', script: 'scrollY > 1000' },
    ],
  );
  expect(page).toMatchObject({ status: 'ok', engine: 'browser', actions: { data: { scrolled: true } } });
  expect(page.finalUrl).toBe(page.site.url('/find?q=kettle&new=on'));
  expect(page.markdown).toContain('Results for');
});

test("a click that matches nothing fails the page within the scrape's time, and says how to mend it", async () => {
  const { error } = await scrape('<button id="accept">OK</button>', [{ type: 'click', selector: '#acept' }], {
    timeoutMs: 8000,
  });
  expect(error).toMatchObject({
    code: 'step_failed',
    retryable: false,
    message: expect.stringMatching(/actions\[0\].*#accept/s),
  });
});

test('refuses what cannot run before it requests anything', async () => {
  const site = await serve({});
  const attempt = (action, engine = gannet) => engine.scrape(site.url(), { actions: [action] });
  await expect(attempt({ type: 'clik' })).rejects.toThrow(
    'actions[0].type: unknown value "clik". Did you mean "click"?',
  );
  const upload = { type: 'uploadFile', selector: 'input', filePath: tempFile('own.txt', 'x') };
  await expect(attempt(upload, new Gannet({ guarded: true }))).rejects.toThrow('No upload is named');
  expect(site.requests).toEqual([]);
});

test('--actions takes a list or a request with one, and refuses a bad step', async () => {
  const site = await serve({
    '/': `<button onclick="this.outerHTML = '<p>All of it</p>'">Show more</button>`,
  });
  const scrapeWith = (content) => cli(['scrape', site.url(), '--actions', tempFile('actions.json', content)]);
  expect(await scrapeWith([{ type: 'click', selectr: 'button' }])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('actions[0]: unknown key "selectr"'),
  });
  expect(site.requests).toEqual([]);
  expect(await scrapeWith({ actions: [{ type: 'click', value: 'Show more' }] })).toMatchObject({
    code: 0,
    stdout: 'All of it\n',
  });
});

describe('forEach', () => {
  const list = ({ path }) => {
    const page = Number(path.slice(1) || 1);
    const rows = ['a', 'b'].map(
      (item) => `<li class="card"><a href="items/${page}${item}">Item ${page}${item}</a> <b>${page}0</b>`,
    );
    return `<title>Shop</title><p>Intro</p><ul>${rows.join('')}</ul><a class="next" href="/${page + 1}">Next</a>`;
  };
  const shop = {
    '*': (request) => {
      const [, id] = request.path.match(/items\/(\w+)/) ?? [];
      if (id === '2a') return { status: 404, body: 'Gone' };
      return id ? `<nav>Menu</nav><main><p>About ${id}</p><a href="specs">Specs</a></main>` : list(request);
    },
  };
  const pagination = { nextSelector: '.next', maxPages: 2 };

  test('inline: the items of several pages become the content, for fields too', async () => {
    const page = await scrape(
      shop,
      [{ type: 'forEach', selector: '.card', mode: 'inline', maxItems: 3, pagination }],
      {
        formats: ['text'],
        extract: { itemSelector: '.card', fields: { link: 'a@href' } },
      },
    );
    expect(
      page.text
        .split(/\n+/)
        .map((line) => line.replace(/^\W+/, ''))
        .filter(Boolean),
    ).toEqual(['Item 1a 10', 'Item 1b 10', 'Item 2a 20']);
    expect(page.data.at(-1)).toEqual({ link: page.site.url('/items/2a') });
    expect(page.metadata.title).toBe('Shop');
  });

  test('navigate: reads each linked page, and warns of one that fails', async () => {
    const page = await scrape(shop, [
      { type: 'forEach', observe: '.card', mode: 'navigate', captureSelector: 'main', pagination },
    ]);
    const specs = `[Specs](${page.site.url('/items/specs')})`;
    expect(lines(page)).toEqual(['About 1a', specs, 'About 1b', specs, 'About 2b', specs]);
    expect(page.warnings).toMatchObject([
      { code: 'element_skipped', message: expect.stringContaining('404') },
    ]);
    expect(page.actions.data.items[0].url).toBe(page.site.url('/items/1a'));
  });

  test('navigate: clicks an item that has no link, and comes back', async () => {
    const cards = ['1a', '1b']
      .map((id) => `<div class="card" onclick="location = '/items/${id}'">${id}</div>`)
      .join('');
    const page = await scrape({ ...shop, '/': cards }, [
      { type: 'forEach', selector: '.card', mode: 'navigate' },
    ]);
    expect(page.markdown).toMatch(/About 1a.*About 1b/s);
  });

  test('click: captures each dialog, and closes it although Escape does not', async () => {
    const open = (room) =>
      `<button class="room" onclick="about.textContent = 'Room ${room}'; modal.hidden = false">${room}</button>`;
    const page = await scrape(
      `${open(1)}${open(2)}<div id="modal" role="dialog" hidden style="position: fixed; inset: 0"><p id="about"></p><button aria-label="Close" onclick="modal.hidden = true">×</button></div>`,
      [{ type: 'forEach', selector: '.room' }],
    );
    expect(lines(page)).toEqual(['Room 1', 'Room 2']);
  });

  test('click: captures the panel that each click opened, not one left open', async () => {
    const entry = (n) =>
      `<h3 onclick="this.nextSibling.hidden = false">Question ${n}</h3><p class="answer" hidden>Answer ${n}</p>`;
    const page = await scrape([1, 2, 3].map(entry).join(''), [
      { type: 'forEach', selector: 'h3', captureSelector: '.answer' },
    ]);
    expect(lines(page)).toEqual(['Answer 1', 'Answer 2', 'Answer 3']);
  });
});
