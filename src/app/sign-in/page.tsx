import { LockKeyhole } from "lucide-react";
import { redirect } from "next/navigation";
import { Frame } from "@/components/shell/frame";
import { SignInForm } from "@/components/sign-in/password-form";
import { EmptyState } from "@/components/blocks/empty-state";
import { isSignedIn } from "@/server/access/can";
import { returnPath } from "@/server/access/return-path";
import { visit } from "../page-context";

export const metadata = { title: "Sign in" };

export default async function SignInPage({ searchParams }: { searchParams: Promise<{ next?: unknown }> }) {
  const path = returnPath((await searchParams).next);
  const { context } = await visit();
  if (context && isSignedIn(context.caller)) redirect(path);
  return (
    <Frame>
      <div className="mx-auto max-w-sm">
        <EmptyState icon={LockKeyhole} title="Sign in" isPage action={<SignInForm next={path} />}>
          Enter this gallery&apos;s password.
        </EmptyState>
      </div>
    </Frame>
  );
}
