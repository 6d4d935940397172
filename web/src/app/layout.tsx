import './layout.css';
import { Compass, Lock } from 'lucide-react';
import { type ReactNode, Suspense, useEffect, useRef } from 'react';
import { Route, Switch, useLocation } from 'wouter';
import { LinkButton } from '../ui/button.js';
import { EmptyState, Loading } from '../ui/states.js';
import { View } from '../ui/view.js';
import { Boundary } from './boundary.js';
import { useSession } from './session.js';
import { Sidebar } from './sidebar.js';
import { VIEWS } from './views.js';

export function Layout(): ReactNode {
  const [path] = useLocation();
  const main = useRef<HTMLElement>(null);
  const shownPath = useRef(path);

  // As a full page load would, so that a keyboard or a screen reader starts at the new view.
  useEffect(() => {
    if (shownPath.current === path) return;
    shownPath.current = path;
    scrollTo(0, 0);
    main.current?.focus({ preventScroll: true });
  }, [path]);

  return (
    <div className="layout">
      <a className="skip-link" href="#view">
        Skip to the content
      </a>
      <Sidebar />
      <main id="view" ref={main} tabIndex={-1}>
        <Boundary key={path}>
          <Suspense fallback={<Loading />}>
            <Switch>
              {VIEWS.map(({ path, view: Shown, isForAdmin }) => (
                <Route key={path} path={path}>
                  {path === '/' ? (
                    <Shown />
                  ) : (
                    <Needing scope={isForAdmin ? 'admin' : 'read'}>
                      <Shown />
                    </Needing>
                  )}
                </Route>
              ))}
              <Route component={NotFound} />
            </Switch>
          </Suspense>
        </Boundary>
      </main>
    </div>
  );
}

function Needing({ scope, children }: { scope: 'read' | 'admin'; children: ReactNode }): ReactNode {
  if (useSession().can(scope)) return children;
  return (
    <View title="Not for this key">
      <EmptyState icon={Lock} title={`This view needs the ${scope} scope`}>
        Sign out, and sign in with a key that has it.
      </EmptyState>
    </View>
  );
}

function NotFound(): ReactNode {
  return (
    <View title="Not found">
      <EmptyState
        icon={Compass}
        title="There is nothing at this address"
        action={<LinkButton href="/">Go to the Playground</LinkButton>}
      >
        The link may be mistyped or out of date.
      </EmptyState>
    </View>
  );
}
