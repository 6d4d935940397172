import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { sharedBrowser } from '../../test/support/browser.js';
import { serve } from '../../test/support/scoped.js';
import { json } from '../../test/support/site.js';
import { HtmlDocument, selectAll, textOf } from '../content/index.js';
import { scrollLimitsSchema } from './schema.js';

const { render } = sharedBrowser();

const textsOf = (selector: string, html: string) =>
  selectAll(selector, new HtmlDocument(html).browserRoot).map((element) => textOf(element));
const renderHtml = async (html: string, request = {}) =>
  render((await serve({ '/': `<!doctype html>${html}` })).url(), request);
const HIDDEN = '[data-gannet-hidden]';

test('writes shadow trees with their slots filled', async () => {
  const { html } = await renderHtml(`
    <x-card><b slot="title">Title</b>Body<i slot="nowhere">Unslotted</i></x-card>
    <div><template shadowrootmode="open"><p>Declared</p></template></div>
    <script>
      const outer = document.querySelector('x-card').attachShadow({ mode: 'open' });
      outer.innerHTML = '<style>p{}</style><x-inner><slot name="title"></slot></x-inner><p><slot></slot></p><p><slot name="x">Fallback</slot></p>';
      outer.querySelector('x-inner').attachShadow({ mode: 'open' }).innerHTML = '<h2><slot></slot></h2>';
    </script>`);
  expect(textsOf('h2, p', html)).toEqual(['Title', 'Body', 'Fallback', 'Declared']);
  expect(textsOf(HIDDEN, html)).toEqual(['Unslotted']);
});

test('includes frames of any origin, with absolute links', async () => {
  const other = await serve({
    '/in/frame': `<a href="next">Next</a><iframe srcdoc="<p>Nested</p>"></iframe><script>setTimeout(() => document.body.append('Late'), 300)</script>`,
    '/boxed': '<p>Sandboxed</p>',
  });
  const origin = `http://localhost:${other.port}`;
  const { html, warnings } = await renderHtml(`<p>Before</p><iframe src="${origin}/in/frame"></iframe>
    <iframe sandbox src="${origin}/boxed"></iframe><div style="height:9000px"></div><iframe loading="lazy" srcdoc="<p>Lazy</p>"></iframe><p>After</p>`);
  expect(textsOf('p', html)).toEqual(['Before', 'Nested', 'Sandboxed', 'Lazy', 'After']);
  expect(html).toContain(`<a href="${origin}/in/next">`);
  expect(textsOf('[data-gannet-frame]', html)[0]).toContain('Late');
  expect(warnings).toEqual([]);
});

test('includes the frames of a frameset', async () => {
  const site = await serve({
    '/': '<frameset cols="50%,50%"><frame src="/a"><frame src="/b"></frameset>',
    '/a': '<p>Left</p>',
    '/b': '<p>Right</p>',
  });
  expect(textsOf('p', (await render(site.url())).html)).toEqual(['Left', 'Right']);
});

test('marks what CSS hides, and keeps it for selectors', async () => {
  const { html } =
    await renderHtml(`<style>.a { display: none } .b { visibility: hidden } .c { visibility: visible }</style>
    <p class="a">One</p><p class="b">Two</p><p class="b"><span class="c">Three</span></p><p>&lt;Four&gt; &amp;amp;</p><pre>\n\n x</pre>`);
  expect(textsOf(HIDDEN, html)).toEqual(['One', 'Two']);
  expect(textsOf('p', html)).toEqual(['One', 'Two', 'Three', '<Four> &amp;']);
  expect(html).toContain('<pre>\n\n x</pre>');
});

test("copes with a page that takes the browser's names, or nests deeply", async () => {
  const { html } = await renderHtml(`<form><input name="attributes"></form><p>Text</p><script>
    const URL = '/api'; class Comment {} function Text() {} var Request = 2;
    
    fetch(URL).then(() => { let deep = document.body; for (let i = 0; i < 1000; i++) deep = deep.appendChild(document.createElement('b')); deep.append('Deep') });
  </script>`);
  expect(html).toMatch(/<form><input name="attributes"><\/form><p>Text<\/p>.*<b>Deep<\/b>/s);
});

test('takes a consent dialog off the page, and nothing else', async () => {
  const { html } = await renderHtml(`<body style="overflow:hidden">
    <main aria-hidden="true" inert><h1>The best cookies, with butter</h1><button>OK</button></main>
    <div style="position:fixed;top:0">Cookie recipes</div>
    <div style="position:fixed;inset:0;background:#000"></div>
    <div style="position:fixed;bottom:0">Wir verwenden Cookies. <button>Alle akzeptieren</button></div>`);
  expect(textsOf(HIDDEN, html)).toEqual(['', 'Wir verwenden Cookies. Alle akzeptieren']);
  expect(html).toContain('<main>');
});

test('reads a real application: Swagger UI', async () => {
  const file = (name: string, type: string) => ({
    headers: { 'content-type': `${type}; charset=utf-8` },
    body: readFileSync(createRequire(import.meta.url).resolve(`swagger-ui-dist/${name}`)),
  });
  const site = await serve({
    '/': `<link rel="stylesheet" href="/ui.css"><div id="ui"></div><script src="/ui.js"></script>
      <script>onload = () => SwaggerUIBundle({ url: '/api.json', dom_id: '#ui', validatorUrl: null })</script>`,
    '/ui.css': file('swagger-ui.css', 'text/css'),
    '/ui.js': file('swagger-ui-bundle.js', 'text/javascript'),
    '/api.json': json({
      openapi: '3.0.0',
      info: { title: 'Harbour', version: '1' },
      paths: { '/boats': { get: { summary: 'List the boats', responses: {} } } },
    }),
  });
  const { html, warnings } = await render(site.url());
  expect(textsOf('.opblock-summary-description', html)).toEqual(['List the boats']);
  expect(warnings).toEqual([]);
});

describe('scroll', () => {
  const rows = (count: number) => Array.from({ length: count }, (_, index) => `Row ${index}`);
  const feed = (total: number) => `<div id="list"></div><div id="end">.</div><script>
    let count = 0;
    new IntersectionObserver(([{ isIntersecting }]) => isIntersecting && setTimeout(() => {
      for (let i = 0; i < 20 && count < ${total}; i++) list.innerHTML += '<p style="height:60px">Row ' + count++ + '</p>';
    }, ${total < 100 ? 600 : 0})).observe(end);
  </script>`;
  const virtual = (draw: string) => `<div id="box" style="height:400px;overflow:auto">
    <div id="list" style="height:6000px;position:relative"></div></div><script>
    const row = (i, p = document.createElement('p')) =>
      Object.assign(p, { textContent: label(i), style: 'position:absolute;margin:0;height:40px;top:' + i * 40 + 'px' });
    let label = (i) => 'Row ' + i;
    box.onscroll = () => {
      const first = Math.max(0, Math.floor(box.scrollTop / 40) - 2);
      const shown = Array.from({ length: 15 }, (_, i) => first + i).filter((i) => i < 150);
      ${draw}
    };
    box.onscroll();
  </script>`;

  test('collects an infinite list to its end', async () => {
    const { html, warnings } = await renderHtml(feed(60), { scroll: true });
    expect(textsOf('p', html)).toEqual(rows(60));
    expect(warnings).toEqual([]);
  });

  test('stops an endless one at the cap, and says so', async () => {
    const { html, warnings } = await renderHtml(feed(Infinity), {
      scroll: scrollLimitsSchema.parse({ maxScreens: 4 }),
    });
    expect(textsOf('p', html).slice(0, 40)).toEqual(rows(40));
    expect(warnings).toMatchObject([{ code: 'scroll_capped' }]);
  });

  test.each([
    ['rebuilds', 'list.replaceChildren(...shown.map((i) => row(i)))'],
    ['recycles', 'for (const i of shown) row(i, list.children[i % 15] ?? list.appendChild(row(i)))'],
  ])('collects a virtualised list that %s its rows, in order and once each', async (_, draw) => {
    expect(textsOf('p', (await renderHtml(virtual(draw), { scroll: true })).html)).toEqual(rows(150));
  });

  test('keeps rows that read alike', async () => {
    const draw = `label = (i) => 'Row ' + i % 3; list.replaceChildren(...shown.map((i) => row(i)))`;
    const { html } = await renderHtml(virtual(draw), { scroll: true });
    expect(textsOf('p', html)).toEqual(rows(150).map((_, index) => `Row ${index % 3}`));
  });

  test('collects a table that is virtualised against the window', async () => {
    const { html } = await renderHtml(
      `<h1>Ledger</h1><table style="border-spacing:0"><thead><tr><th>Name</th></tr></thead><tbody id="list"></tbody></table><script>
      (onscroll = () => {
        const first = Math.min(160, Math.max(0, Math.floor(scrollY / 30) - 8));
        const cells = Array.from({ length: 40 }, (_, i) => '<tr style="height:30px"><td>Row ' + (first + i));
        list.innerHTML = '<tr style="height:' + first * 30 + 'px">' + cells.join('') + '<tr style="height:' + (160 - first) * 30 + 'px">';
      })()</script>`,
      { scroll: true },
    );
    expect(textsOf('td', html)).toEqual(rows(200));
  });
});
