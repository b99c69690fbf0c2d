import { useMutation } from "@tanstack/react-query";
import { Keyboard, LogOut, type LucideIcon, Search } from "lucide-react";
import Link from "next/link";
import { usePathname, useSearchParams } from "next/navigation";
import type { ComponentProps, ReactNode } from "react";
import { cn } from "@/lib/utils";
import { api } from "../api";
import { WithTooltip } from "../blocks/icon-button";
import { useModifierName } from "../blocks/use-modifier-name";
import { Kbd } from "../ui/kbd";
import {
  Sidebar,
  SidebarContent,
  SidebarFooter,
  SidebarGroup,
  SidebarGroupLabel,
  SidebarHeader,
  SidebarMenu,
  SidebarMenuBadge,
  SidebarMenuButton,
  SidebarMenuItem,
  SidebarTrigger,
  useSidebar,
} from "../ui/sidebar";
import { Brand } from "./brand";
import { useKeyboardDialogs } from "./keyboard";
import { type Page, pages } from "./pages";

interface AppSidebarProps {
  canSignOut: boolean;
  waiting: { held: number; arriving: number };
}

export function AppSidebar({ canSignOut, waiting: { held, arriving } }: AppSidebarProps) {
  const { open, setOpenMobile } = useSidebar();
  const show = useKeyboardDialogs();
  const modifier = useModifierName();
  const signOut = useMutation({ mutationFn: () => api("DELETE /api/session", {}) });
  const folding = open ? "Fold the sidebar" : "Unfold the sidebar";
  return (
    <Sidebar collapsible="icon">
      <nav aria-label="Main" className="flex min-h-0 grow flex-col">
        <SidebarHeader className="pt-3 pb-0 md:pt-6">
          <div className="flex h-11 items-center">
            <Link
              href="/"
              prefetch={false}
              onClick={() => setOpenMobile(false)}
              className="mr-auto flex h-11 items-center gap-2 rounded-md px-1 group-data-[collapsible=icon]:hidden"
            >
              <Brand />
            </Link>
            <WithTooltip label={folding}>
              <SidebarTrigger aria-label={folding} className="text-muted-foreground max-md:hidden" />
            </WithTooltip>
          </div>
        </SidebarHeader>
        <SidebarContent className="gap-0">
          <SidebarGroup>
            <SidebarMenu>
              <Command
                icon={Search}
                label="Go to…"

                className="max-md:hidden"
                aria-keyshortcuts="Control+K Meta+K"
                onClick={() => show("commands")}
              >
                <Kbd aria-hidden className="ml-auto bg-sidebar-accent touch:hidden">
                  {modifier} K
                </Kbd>
              </Command>
              <PageLink page={pages.videos} />
              <PageLink page={pages.links} />
              <PageLink page={pages.trash} />
            </SidebarMenu>
          </SidebarGroup>
          {/* Last, since it comes later than the page and must push nothing aside. */}
          {held + arriving > 0 && (
            <SidebarGroup>
              <SidebarGroupLabel>Waiting</SidebarGroupLabel>
              <SidebarMenu>
                {held > 0 && <PageLink page={pages.held} count={held} isUrgent />}
                {arriving > 0 && <PageLink page={pages.arriving} count={arriving} />}
              </SidebarMenu>
            </SidebarGroup>
          )}
        </SidebarContent>
        <SidebarFooter className="pb-3">
          <SidebarMenu>
            <PageLink page={pages.settings} />
            <Command
              icon={Keyboard}
              label="Keyboard shortcuts"
              className="touch:hidden"
              aria-keyshortcuts="?"
              onClick={() => show("keys")}
            />
            {canSignOut && <Command icon={LogOut} label="Sign out" onClick={() => signOut.mutate()} />}
          </SidebarMenu>
        </SidebarFooter>
      </nav>
    </Sidebar>
  );
}

function PageLink({
  page: { href, label, icon: Icon },
  count,
  isUrgent,
}: {
  page: Page;
  count?: number;
  isUrgent?: boolean;
}) {
  const { setOpenMobile } = useSidebar();
  const [path, view] = [usePathname(), useSearchParams().get("view")];
  const isCurrent = href === (view ? `${path}?view=${view}` : path);
  return (
    <SidebarMenuItem>
      <SidebarMenuButton asChild isActive={isCurrent} tooltip={label}>
        <Link
          href={href}
          prefetch={false}
          aria-current={isCurrent ? "page" : undefined}
          aria-label={count ? `${label}: ${count}` : undefined}
          onClick={() => setOpenMobile(false)}
        >
          <Icon className={isCurrent || isUrgent ? "text-sidebar-primary" : "text-muted-foreground"} />
          <span>{label}</span>
        </Link>
      </SidebarMenuButton>
      {count && (
        <SidebarMenuBadge
          aria-hidden
          className={cn(isUrgent && "bg-sidebar-primary text-sidebar-primary-foreground")}
        >
          {count.toLocaleString("en")}
        </SidebarMenuBadge>
      )}
    </SidebarMenuItem>
  );
}

function Command({
  icon: Icon,
  label,
  children,
  onClick,
  ...props
}: ComponentProps<typeof SidebarMenuButton> & { icon: LucideIcon; label: string; children?: ReactNode }) {
  const { setOpenMobile } = useSidebar();
  return (
    <SidebarMenuItem>
      <SidebarMenuButton
        tooltip={label}
        onClick={(event) => {
          setOpenMobile(false);
          onClick?.(event);
        }}
        {...props}
      >
        <Icon className="text-muted-foreground" />
        <span>{label}</span>
        {children}
      </SidebarMenuButton>
    </SidebarMenuItem>
  );
}
