import type { ReactNode } from "react";

interface PageHeadingProps {
  title: string;
  /** What the page is for. */
  children?: ReactNode;
  actions?: ReactNode;
}

export function PageHeading({ title, children, actions }: PageHeadingProps) {
  return (
    <div>
      <div className="flex min-h-11 items-center gap-2">
        <h1 className="mr-auto text-2xl font-semibold tracking-tight">{title}</h1>
        {actions}
      </div>
      {children && <p className="mt-1 text-sm text-muted-foreground">{children}</p>}
    </div>
  );
}
