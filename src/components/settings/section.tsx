import type { ReactNode } from "react";
import { Card, CardContent, CardHeader, CardTitle } from "../ui/card";

export function Section({
  title,
  action,
  children,
}: {
  title: string;
  action?: ReactNode;
  children: ReactNode;
}) {
  return (
    <Card role="region" aria-label={title} className="gap-2 py-4 sm:py-5">
      <CardHeader className="flex min-h-8 justify-between px-4 sm:px-6">
        <CardTitle>
          <h2>{title}</h2>
        </CardTitle>
        {action}
      </CardHeader>
      <CardContent className="px-4 sm:px-6">{children}</CardContent>
    </Card>
  );
}

/** Stands where a section's content will be, or says why that did not come. */
export function Waiting({ error, children }: { error: Error | null; children: string }) {
  return error ? (
    <p role="alert" className="text-sm text-destructive">
      {error.message}
    </p>
  ) : (
    <p role="status" className="text-sm text-muted-foreground">
      {children}
    </p>
  );
}
