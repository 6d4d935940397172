import { TriangleAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { Button } from '../ui/button.js';
import { EmptyState } from '../ui/states.js';

type State = { error?: unknown };

/** Keeps the navigation alive when a view throws, or its code cannot be fetched, as after an upgrade. */
export class Boundary extends Component<{ children: ReactNode }, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { error };
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    return (
      <EmptyState
        icon={TriangleAlert}
        tone="bad"
        title="This view could not be shown"
        action={<Button onPress={() => location.reload()}>Reload</Button>}
      >
        The server may have stopped, or been upgraded. {String(this.state.error)}
      </EmptyState>
    );
  }
}
