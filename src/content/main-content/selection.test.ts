import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { blockFingerprints, HtmlDocument, renderContent } from '../index.js';
import { ALL_FEATURES } from './context.js';
import weights from './weights.json' with { type: 'json' };

function mainOf(html: string, siteFurniture?: Set<number>) {
  const document = new HtmlDocument(html, 'https://example.com/');
  const { markdown = '', warnings } = renderContent(document, {
    formats: ['markdown'],
    onlyMainContent: true,
    siteFurniture,
  });
  return { markdown: markdown.trim(), warnings: warnings.map(({ code }) => code) };
}

const times = (count: number, part: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => part(at)).join('');
const prose = (topic: string | number) =>
  `<p>This paragraph is about ${topic}, and it goes on for long enough, with a clause or two, to be read as prose.</p>`;

it('has weights that were trained on the features in the code', () => {
  expect(weights.features.split(' ')).toEqual(ALL_FEATURES);
});

it('begins an article with its headline, once', () => {
  const head = '<title>Tides turn</title><meta property="og:type" content="article">';
  const story = `<h1>Tides turn</h1><time datetime="2024-03-09"></time><div><p>Tides turn</p>${times(9, prose)}</div>`;

  const { markdown } = mainOf(head + story);

  expect(markdown).toMatch(/^# Tides turn\n\nThis paragraph is about 0/);
});

it.each(['overflow-hidden', 'print:hidden', 'section-aside'])(
  'keeps code in a box of the class %s',
  (name) => {
    const listing = `<div class="${name}"><button>Copy</button><pre>npm install</pre></div>`;

    expect(mainOf(`<main><h1>Setup</h1>${prose('setup')}${listing}</main>`).markdown).toContain(
      'npm install',
    );
  },
);

describe('a tiny page', () => {
  it.each([
    ['<p>Hi</p>', 'Hi'],
    ['Just text', 'Just text'],
    ['<h1>Status</h1><p>OK</p><a href="/log">Log</a>', '# Status\n\nOK\n\n[Log](https://example.com/log)'],
    ['<img src="/chart.png" alt="Chart">', '![Chart](https://example.com/chart.png)'],
    ['<h1>A</h1><p>One</p><hr><p>Two</p>', '# A\n\nOne\n\n***\n\nTwo'],
    ['', ''],
  ])('comes back whole: %s', (html, markdown) => {
    expect(mainOf(html)).toEqual({ markdown, warnings: [] });
  });

  it.each([
    '<nav><a href="/">Home</a></nav><h1>Title</h1><p>Text.</p><footer>Small print</footer>',
    '<header><a href="/"><img src="/logo.png"></a> Acme</header><main><h1>Title</h1><p>Text.</p></main><aside>Offers</aside>',
    '<a href="#top">Skip to content</a><h1 id="top">Title</h1><p>Text.</p>',
    '<div id="menu"><a href="/">Home</a></div><h1>Title</h1><p>Text.</p><div class="footer">Small print</div>',
    '<p><a href="/">Home</a> | <a href="/b">Blog</a></p><h1>Title</h1><p>Text.</p><p>© 2024 Acme</p>',
  ])('loses its menu and footer: %s', (html) => {
    expect(mainOf(html)).toEqual({ markdown: '# Title\n\nText.', warnings: [] });
  });

  it('is widened, with a warning, when it has nothing but furniture', () => {
    expect(mainOf('<nav><a href="/a">Only link</a></nav>')).toEqual({
      markdown: '[Only link](https://example.com/a)',
      warnings: ['little_main_content'],
    });
  });
});

it('keeps every link of an index', () => {
  const index = times(300, (at) => `<li><a href="/entry/${at}">Entry ${at}</a></li>`);
  const { markdown } = mainOf(
    `<nav><a href="/">Home</a></nav><h1>Index</h1>${prose('the index')}<ul>${index}</ul>`,
  );

  expect(markdown.match(/\[Entry/g)).toHaveLength(300);
  expect(markdown).not.toContain('Home');
});

it('keeps a long table whole, with its empty cells in place', () => {
  const rows = times(80, (at) => `<tr><td><a href="/${at}">Row ${at}</a></td><td></td><td>${at}</td></tr>`);
  const { markdown } = mainOf(
    `<h1>Results</h1>${prose('results')}<table><tr><th>A<th>B<th>C</tr>${rows}</table>`,
  );

  expect(markdown.match(/^\| \[Row \d+\]\S+ +\| +\| \d+ +\|$/gm)).toHaveLength(80);
});

it.each(['related-work', 'share-price', 'social-history', 'menu-planning', 'has-sidebar'])(
  'does not drop a section of text for being named %s',
  (name) => {
    const section = `<section class="${name}"><h2>Kept</h2>${prose('the section')}</section>`;

    expect(mainOf(`<h1>Paper</h1>${prose('the opening')}${section}`).markdown).toMatch(
      /## Kept\n\n.*the section/,
    );
  },
);

it('keeps the footnotes of a manual, and every section of a series', () => {
  const group = (at: number) =>
    `<div class="group"><h3><a href="#g${at}">Group ${at}</a></h3>${times(9, (path) => `<div class="path"><b>GET</b> <a href="#p">/${at}/${path}</a></div>`)}</div>`;
  const note = '<aside class="footnotes"><aside role="note"><p>A footnote.</p></aside></aside>';
  const { markdown } = mainOf(`<h1>Reference</h1>${prose('paths')}<div>${times(6, group)}</div>${note}`);

  expect(markdown.match(/GET/g)).toHaveLength(54);
  expect(markdown).toContain('A footnote.');
});

it('reads on when a missing end tag leaves the whole page inside its navigation', () => {
  expect(mainOf(`<nav><a href="/">Home</a><h1>Title</h1>${times(5, prose)}`).markdown).toMatch(
    /# Title[\s\S]*about 4/,
  );
});

describe('a consent notice', () => {
  const notice = `<p>We and our partners use cookies to store and read information on your device. ${'You may object. '.repeat(40)}</p><button>Accept</button>`;

  it.each(['role="dialog"', 'id="cookie-consent"', 'class="x7f2"'])(
    'goes, however long, when marked %s',
    (mark) => {
      const { markdown } = mainOf(
        `<div aria-hidden="true"><h1>Title</h1>${prose('tides')}</div><div ${mark}>${notice}</div>`,
      );

      expect(markdown).toMatch(/^# Title\n\nThis paragraph is about tides[^\n]*$/);
    },
  );

  it('is not confused with a recipe', () => {
    const recipe =
      '<div><p>Bake the cookies for twelve minutes, until they are golden at the edges.</p><button>Print</button></div>';

    expect(mainOf(`<article><h1>Biscuits</h1>${recipe}</article>`).markdown).toContain('Bake the cookies');
  });
});

describe('hidden content', () => {
  it('stays out', () => {
    const html = `<h1>Title</h1>${prose('tides')}<div hidden>${times(9, () => prose('secrets'))}</div><noscript>Enable scripts</noscript>`;

    expect(mainOf(html).markdown).not.toMatch(/secrets|Enable/);
  });

  it('is read when it is all that the page has', () => {
    expect(mainOf(`<div id="app"></div><noscript>${times(6, prose)}</noscript>`).markdown).toContain(
      'about 5',
    );
    expect(mainOf(`<div style="display:none">${times(6, prose)}</div>`).markdown).toContain('about 5');
  });

  it('is taken from the data of a shell that a script would fill', () => {
    const article = JSON.stringify({
      '@type': 'NewsArticle',
      articleBody: 'A line of the story.\n'.repeat(20),
    });

    expect(mainOf(`<script type="application/ld+json">${article}</script>`).markdown).toContain(
      'story.\n\nA line',
    );
  });
});

describe('in a crawl', () => {
  const pageOf = (name: string) => `
    <p>Welcome to the manual of a product that we are all very proud of, now in its ninth edition.</p>
    <h1>${name}</h1>${prose(name)}<h2>Parameters</h2><p>None.</p><h2>Example</h2>${prose(`calling ${name}`)}
    <p>Was this page of any use to you? Write to us and say what we could have explained better.</p>`;
  const fingerprintsOf = (html: string) => blockFingerprints(new HtmlDocument(html).root);
  const shared = new Set(
    fingerprintsOf(pageOf('open')).filter((print) => fingerprintsOf(pageOf('close')).includes(print)),
  );

  it('drops what every page repeats around its content, but not within it', () => {
    expect(mainOf(pageOf('read')).markdown).toMatch(/^Welcome[\s\S]*better\.$/);
    expect(mainOf(pageOf('read'), shared).markdown).toMatch(
      /^# read[\s\S]*## Parameters\n\nNone\.\n\n## Example[\s\S]*prose\.$/,
    );
  });

  it.each(['article', 'div'])('keeps a body in a %s that other pages share', (tag) => {
    const variant = (name: string) => `<${tag}><h1>${name}</h1>${times(3, prose)}</${tag}>`;

    expect(mainOf(variant('Red'), new Set(fingerprintsOf(variant('Blue'))))).toEqual(mainOf(variant('Red')));
  });

  it('keeps a page that is the same as all the others', () => {
    expect(mainOf(pageOf('read'), new Set(fingerprintsOf(pageOf('read'))))).toEqual(mainOf(pageOf('read')));
  });
});

it('never comes back empty from a page with visible text, whatever its markup', () => {
  const tag = fc.constantFrom(
    'div',
    'p',
    'nav',
    'footer',
    'aside',
    'main',
    'li',
    'td',
    'table',
    'h1',
    'a href="/"',
    'button',

    'form',
  );
  const name = fc.constantFrom('', 'menu', 'cookie', 'comments', 'content');
  const part = fc.oneof(
    fc.tuple(tag, name).map(([open, className]) => `<${open} class="${className}">`),
    tag.map((open) => `</${open.split(' ')[0]}>`),
    fc.constantFrom('word', '<br>', '<img src="/a.png">', prose('cookies')),
  );

  fc.assert(
    fc.property(fc.array(part, { maxLength: 200, size: 'max' }), (parts) => {
      expect(mainOf(`${parts.join('')}word`).markdown).toMatch(/word|cookies/);
    }),
    { seed: 1, numRuns: 200 },
  );
});
