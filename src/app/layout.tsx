import type { Metadata } from "next";
import { headers } from "next/headers";
import type { ReactNode } from "react";
import { NotSetUp } from "@/components/shell/not-set-up";
import { Providers } from "@/components/shell/providers";
import { SYSTEM_THEME_SCRIPT } from "@/components/shell/system-theme";
import "./globals.css";
import { visit } from "./page-context";

export const metadata: Metadata = {
  title: { default: "Bucketreel", template: "%s · Bucketreel" },
  description: "A video gallery.",
  icons: "/icon.svg",
};

export default async function RootLayout({ children }: { children: ReactNode }) {
  const { problems } = await visit();
  const nonce = /'nonce-([^']+)'/.exec((await headers()).get("content-security-policy") ?? "")?.[1];
  return (
    <html lang="en" suppressHydrationWarning>
      <head>
        <script
          nonce={nonce}
          suppressHydrationWarning
          dangerouslySetInnerHTML={{ __html: SYSTEM_THEME_SCRIPT }}
        />
      </head>
      <body>{problems ? <NotSetUp problems={problems} /> : <Providers>{children}</Providers>}</body>
    </html>
  );
}
