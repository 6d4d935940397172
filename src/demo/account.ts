// Pages that do not let everyone in. They guard nothing, so the password and the cookies are no secrets.
import { page, pageOf, type Reply, type Routes, type Visitor } from './page.js';

const USER = 'ada';
const PASSWORD = 'puffin-42';
const SIGNED_IN = 'sid=demo-visitor';
const PASSED = 'pass=human';
const ORDERS_PER_PAGE = 2;

const ORDERS = [
  { id: 'A-1003', item: 'Wool hat', path: '/shop/wool-hat' },
  { id: 'A-1002', item: 'Tally counter', path: '/shop/tally-counter' },
  { id: 'A-1001', item: 'Harbour binoculars', path: '/shop/harbour-binoculars' },
];

const signInForm = (notice: string): string =>
  page({
    title: 'Sign in | Skerry Point',
    description: 'Sign in to see your orders.',
    body: `<h1>Sign in</h1><p>${notice}</p>
<form method="post" action="/login">
  <label>User <input id="user" name="user" required></label>
  <label>Password <input id="password" name="password" type="password" required></label>
  <button type="submit">Sign in</button>
</form>`,
  });

const CAPTCHA = page({
  title: 'Are you a robot?',
  description: 'A make-believe CAPTCHA.',
  body: '<h1>Are you a robot?</h1><form method="post"><button name="proof" value="yes">I am human</button></form>',
});

const MEMBERS = page({
  title: 'Members | Skerry Point',
  description: 'News for members.',
  body: '<h1>Members</h1><p>The hide on North Stack is open to members from dawn, all through June.</p>',
});

function redirect(location: string, cookie?: string): Reply {
  const setCookie = cookie ? { 'set-cookie': `${cookie}; Path=/; HttpOnly` } : undefined;
  return { status: 303, headers: { location, ...setCookie } };
}

function signIn(_query: URLSearchParams, { form }: Visitor): string | Reply {
  if (form.get('user') === USER && form.get('password') === PASSWORD) return redirect('/orders', SIGNED_IN);
  const hint = `The user is ${USER}, and the password ${PASSWORD}.`;
  return signInForm(form.size > 0 ? `That was not right. ${hint}` : hint);
}

function orders(query: URLSearchParams, { cookies }: Visitor): string | Reply | undefined {
  if (!cookies.includes(SIGNED_IN)) return redirect('/login');
  const part = pageOf(ORDERS, ORDERS_PER_PAGE, query);
  if (!part) return undefined;
  const rows = part.items.map(
    ({ id, item, path }) => `<li class="order"><b class="id">${id}</b> <a href="${path}">${item}</a></li>`,
  );
  return page({
    title: 'Your orders | Skerry Point',
    description: 'What you have bought.',
    body: `<h1>Your orders</h1><ul class="orders">${rows.join('\n')}</ul>${part.nextLink}`,
  });
}

function members(_query: URLSearchParams, { cookies, form }: Visitor): string | Reply {
  if (cookies.includes(PASSED)) return MEMBERS;
  return form.has('proof') ? redirect('/members', PASSED) : { status: 403, html: CAPTCHA };
}

export const accountRoutes: Routes = { '/login': signIn, '/orders': orders, '/members': members };
