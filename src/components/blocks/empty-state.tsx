import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { Empty, EmptyContent, EmptyDescription, EmptyHeader, EmptyMedia, EmptyTitle } from "../ui/empty";

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  /** Set where this is all that the page holds. */
  isPage?: boolean;
  children: ReactNode;
  action?: ReactNode;
}

/** Says why there is nothing here, and what to do next. */
export function EmptyState({ icon: Icon, title, isPage, children, action }: EmptyStateProps) {
  const Heading = isPage ? "h1" : "h2";
  return (
    <Empty className="px-2 py-16 md:py-24">
      <EmptyHeader>
        <EmptyMedia variant="icon">
          <Icon />
        </EmptyMedia>
        <EmptyTitle>
          <Heading dir="auto" className="wrap-anywhere">
            {title}
          </Heading>
        </EmptyTitle>
        <EmptyDescription className="wrap-anywhere">{children}</EmptyDescription>
      </EmptyHeader>
      {action && <EmptyContent className="max-w-xs">{action}</EmptyContent>}
    </Empty>
  );
}
