"use client";

import { useMutation } from "@tanstack/react-query";
import { api, SHOWS_OWN_ERROR } from "../api";
import { Button } from "../ui/button";
import { Field, FormError } from "../blocks/field";
import { Input } from "../ui/input";

interface PasswordFormProps {
  /** The name that password managers file it under, which keeps a share link's password apart from the owner's. */
  account: string;
  action: string;
  submit(password: string): Promise<unknown>;
}

export function PasswordForm({ account, action, submit }: PasswordFormProps) {
  const { mutate, error, isPending } = useMutation({ mutationFn: submit, meta: SHOWS_OWN_ERROR });
  return (
    <form action={(form) => mutate(String(form.get("password")))} className="grid w-full gap-3">
      <input name="username" autoComplete="username" value={account} readOnly hidden />
      <Field label="Password">
        <Input
          dir="auto"
          name="password"
          type="password"
          autoComplete="current-password"
          required
          autoFocus
        />
      </Field>
      <FormError error={error} />
      <Button type="submit" disabled={isPending}>
        {action}
      </Button>
    </form>
  );
}

/** Goes on to `next`, or with none, stays on the page. */
export function SignInForm({ next }: { next?: string }) {
  async function signIn(password: string) {
    await api("POST /api/session", { body: { password } });
    if (next) location.replace(next);
  }
  return <PasswordForm account="owner" action="Sign in" submit={signIn} />;
}
