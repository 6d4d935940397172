import type { ReactNode } from 'react';
import mark from '../theme/gannet.svg';

export function Brand(): ReactNode {
  return (
    <span className="brand">
      <img src={mark} alt="" width={28} height={28} />
      Gannet
    </span>
  );
}
