import { page, type Routes } from './page.js';

const HOME = page({
  title: 'Skerry Point',
  description: 'A small site to try Gannet on.',
  body: `<h1>Skerry Point</h1>
<p>A headland with a seabird colony, a shop and a café. Each page here shows one thing that Gannet does.</p>
<ul>
  <li><a href="/guide">The guide</a> is an article with a table and code, for Markdown.</li>
  <li><a href="/shop">The shop</a> has a list of products and a page for each, for extraction.</li>
  <li><a href="/cafe">The café</a> has customer reviews.</li>
  <li><a href="/tides">The tide table</a> is built by a script, so it needs a browser.</li>
  <li><a href="/quote">Boat cover</a> is a form of two pages, for flows.</li>
  <li><a href="/contact">Contact</a> is a form of one page, to discover.</li>
  <li><a href="/orders" rel="nofollow">Your orders</a> are behind a sign-in, for sessions.</li>
  <li><a href="/members" rel="nofollow">The members' page</a> is behind a CAPTCHA, which is reported.</li>
</ul>
<form action="/search" role="search">
  <label>Search the shop <input name="q" type="search"></label> <button>Search</button>
</form>`,
});

const HEADLINE = 'How to count a gannet colony';

const GUIDE = page({
  title: `${HEADLINE} | Skerry Point`,
  description: 'When to go, what to count, and how to add it up.',
  markup: {
    '@type': 'Article',
    headline: HEADLINE,
    datePublished: '2025-06-14',
    author: { '@type': 'Organization', name: 'Skerry Point' },
  },
  body: `<article>
<h1>${HEADLINE}</h1>
<p>Gannets nest a neck's reach apart, which makes them one of the easier seabirds to count. From a boat or
a facing cliff, a colony looks like a <em>white grid</em>, and every point of it is one pair.</p>
<h2>When to go</h2>
<p>Count in June or July, when nearly every pair has one bird at home. Choose a dull day, since bright sun
on white rock hides the birds. Look at <a href="/tides">the tide table</a> before you take a boat out.</p>
<ol>
  <li>Photograph the cliff in strips that overlap.</li>
  <li>Mark each <strong>occupied site</strong> once, whether one bird is on it or two.</li>
  <li>Leave out the young birds that gather at the edges.</li>
</ol>
<h2>This year's count</h2>
<table>
  <tr><th>Cliff</th><th>Pairs</th><th>Change</th></tr>
  <tr><td>North Stack</td><td>1,240</td><td>+4%</td></tr>
  <tr><td>The Arch</td><td>615</td><td>-2%</td></tr>
  <tr><td>Lighthouse Ledge</td><td>388</td><td>+11%</td></tr>
</table>
<h2>Adding it up</h2>
<p>Count every strip twice, and take the mean of the two counts.</p>
<pre><code class="language-js">const pairs = strips
  .map(([first, second]) =&gt; (first + second) / 2)
  .reduce((sum, count) =&gt; sum + count, 0);</code></pre>
</article>`,
});

const TIDES = page({
  title: 'Tide table | Skerry Point',
  description: 'High and low water for the week.',
  body: `<div id="app"></div><noscript>You need to enable JavaScript to see this page.</noscript>
<script>
  const clock = (minutes) => new Date(minutes * 60000).toISOString().slice(11, 16);
  const rows = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'].map(
    (day, index) => '<tr><td>' + [day, clock(310 + 50 * index), clock(682 + 50 * index)].join('<td>'),
  );
  document.getElementById('app').innerHTML =
    '<h1>Tide table</h1><p>The landing can be used for two hours on either side of high water.</p>' +
    '<table><tr><th>Day<th>High water<th>Low water' + rows.join('') + '</table>';
</script>`,
});

export const guideRoutes: Routes = { '/': () => HOME, '/guide': () => GUIDE, '/tides': () => TIDES };
