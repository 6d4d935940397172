import './sign-in.css';
import { type ReactNode, useState } from 'react';
import { Form } from 'react-aria-components';
import { Button } from '../ui/button.js';
import { TextField } from '../ui/fields.js';
import { ErrorNotice, Loading, Notice } from '../ui/states.js';
import { Brand } from './brand.js';
import { isUnauthorized } from './session.js';

type Props = { apiKey?: string; error?: unknown; isPending?: boolean; signIn: (apiKey: string) => void };

export function SignIn({ apiKey, error, isPending, signIn }: Props): ReactNode {
  const [typed, setTyped] = useState('');
  if (isPending && !typed) return <Loading label="Signing in" />;
  return (
    <main className="sign-in">
      <title>Sign in · Gannet</title>
      <Brand />
      <Form
        className="sign-in-card stack"
        onSubmit={(event) => {
          event.preventDefault();
          signIn(typed);
        }}
      >
        <div>
          <h1>Sign in</h1>
          <p className="muted">Turn websites into data you can trust.</p>
        </div>
        <TextField
          label="API key"
          type="password"
          autoComplete="current-password"
          description="This browser keeps it until you sign out."
          value={typed}
          onChange={setTyped}
          isRequired
          autoFocus
        />
        {isUnauthorized(error) ? (
          <Notice tone="bad" title="The server does not know this key">
            It may have been revoked, or copied only in part.
          </Notice>
        ) : (
          <ErrorNotice error={error} onRetry={() => signIn(apiKey ?? typed)} />
        )}
        <Button type="submit" variant="primary" isPending={isPending}>
          Sign in
        </Button>
      </Form>
      <p className="muted small">
        The server’s first start printed a key. For another, run
        <code>gannet keys create admin --scopes admin</code>
      </p>
    </main>
  );
}
