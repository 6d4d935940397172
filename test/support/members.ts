// A site with a sign-in, and one with a challenge.
import { serve } from './scoped.js';
import { redirect, type SeenRequest } from './site.js';

export const PROSE = '<p>Gannets nest on cliffs, in colonies that may hold many thousands of pairs.</p>';

const cookieOf = ({ headers }: SeenRequest, name: string) =>
  new RegExp(`(?:^|; )${name}=([^;]*)`).exec(headers.cookie ?? '')?.[1];

/** Any name signs in with the password "hunter2". `tokens.clear()` ends every session. */
export async function serveMembers() {
  const tokens = new Map([['token-of-ada', 'ada']]);
  const signIns: string[] = [];
  const site = await serve({
    '/login': ({ method, body }) => {
      const { user = '', password } = Object.fromEntries(new URLSearchParams(body.toString()));
      if (method === 'POST') signIns.push(user);
      if (password !== 'hunter2')
        return '<h1>Sign in</h1><form method="post"><input name="user" autofocus><input name="password" type="password"><button>Go</button></form>';
      const token = `token-${signIns.length}-of-${user}`;
      tokens.set(token, user);
      return {
        status: 303,
        headers: { location: '/welcome', 'set-cookie': `sid=${token}; HttpOnly; Path=/` },
      };
    },
    '/welcome': `<h1 id="welcome">Welcome</h1><script>localStorage.seat = 'window'</script>`,
    '/seat': `<h1></h1>${PROSE}<script>document.querySelector('h1').textContent = 'Seat: ' + localStorage.seat</script>`,
    '/robots.txt': { status: 404 },
    '/sitemap.xml': { status: 404 },
    '*': (request) => {
      const user = tokens.get(cookieOf(request, 'sid') ?? '');
      if (!user) return redirect('/login');
      return `<h1>Hello ${user} at ${request.path}</h1>${PROSE}<a href="/a">A</a> <a href="/b">B</a> <a href="/logout">Leave</a>`;
    },
  });
  const loginFlow = {
    startUrl: site.url('/login'),
    steps: [
      { type: 'input', selector: '[name=user]', value: '{{user}}' },
      { type: 'input', selector: '[name=password]', value: '{{password}}' },
      { type: 'click', selector: 'button' },
    ],
  };
  return { ...site, tokens, signIns, loginFlow };
}

export const CAPTCHA =
  '<title>Are you a robot?</title><form method="post" action="/verify"><input name="proof" type="hidden"><button>I am human</button></form>';

/** Shows `challenge` until the cookie `pass=yes` is set, as posting `proof=good` to /verify does. */
export function serveGated(challenge: string) {
  return serve({
    '/verify': ({ body }) => ({
      status: 303,
      headers: { location: '/', 'set-cookie': `pass=${body.toString() === 'proof=good' ? 'yes' : 'no'}` },
    }),
    '*': (request) =>
      cookieOf(request, 'pass') === 'yes'
        ? `<h1>Through at ${request.path}</h1>${PROSE}`
        : { status: 403, body: challenge },
  });
}
