import { trackRequest } from '@ninelives/next/server';
import type { Metadata } from 'next';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { Providers } from './providers';
import './style.css';

export const metadata: Metadata = { title: 'Ninelives on Next.js', icons: 'data:,' };

export default function RootLayout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body>
        <nav>
          <Link href="/">#lobby</Link>
          <Link href="/rooms/cats">#cats</Link>
          <Link href="/rooms/dogs">#dogs</Link>
          <Link href="/about">About</Link>
        </nav>
        <main>
          <Providers requestId={trackRequest()}>{children}</Providers>
        </main>
      </body>
    </html>
  );
}
