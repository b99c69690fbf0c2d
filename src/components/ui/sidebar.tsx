"use client";

import { cva, type VariantProps } from "class-variance-authority";
import { PanelLeftIcon } from "lucide-react";
import { Slot } from "radix-ui";
import {
  type ComponentProps,
  createContext,
  type CSSProperties,
  use,
  useEffect,
  useEffectEvent,
  useState,
} from "react";
import { useIsMobile } from "@/hooks/use-mobile";
import { cn } from "@/lib/utils";
import { Button } from "./button";
import { Input } from "./input";
import { Separator } from "./separator";
import { Sheet, SheetContent, SheetDescription, SheetHeader, SheetTitle } from "./sheet";
import { Skeleton } from "./skeleton";
import { Tooltip, TooltipContent, TooltipTrigger } from "./tooltip";

interface SidebarState {
  state: "expanded" | "collapsed";
  open: boolean;
  setOpen(open: boolean): void;
  openMobile: boolean;
  setOpenMobile(open: boolean): void;
  isMobile: boolean;
  toggleSidebar(): void;
}

const SidebarContext = createContext<SidebarState | undefined>(undefined);
const WIDTHS = { "--sidebar-width": "15rem", "--sidebar-width-icon": "3rem" } as CSSProperties;
const YEAR_SECONDS = 365 * 24 * 3600;

export function useSidebar(): SidebarState {
  const sidebar = use(SidebarContext);
  if (!sidebar) throw new Error("useSidebar needs a SidebarProvider above it.");
  return sidebar;
}

/** Ctrl-B folds the sidebar. The cookie `sidebar_state` remembers that, for the server to give as `defaultOpen`. */
export function SidebarProvider({
  defaultOpen = true,
  open: controlled,
  onOpenChange,
  className,
  style,
  ...props
}: ComponentProps<"div"> & { defaultOpen?: boolean; open?: boolean; onOpenChange?(open: boolean): void }) {
  const isMobile = useIsMobile();
  const [openMobile, setOpenMobile] = useState(false);
  const [own, setOwn] = useState(defaultOpen);
  const open = controlled ?? own;
  if (openMobile && !isMobile) setOpenMobile(false);

  function setOpen(next: boolean) {
    setOwn(next);
    onOpenChange?.(next);
    document.cookie = `sidebar_state=${next}; path=/; max-age=${YEAR_SECONDS}; samesite=lax`;
  }
  const toggleSidebar = () => (isMobile ? setOpenMobile(!openMobile) : setOpen(!open));

  const onKey = useEffectEvent((event: KeyboardEvent) => {
    if (event.key !== "b" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    toggleSidebar();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent) => onKey(event);
    window.addEventListener("keydown", listener);
    return () => window.removeEventListener("keydown", listener);
  }, []);

  const state = open ? "expanded" : "collapsed";
  return (
    <SidebarContext value={{ state, open, setOpen, openMobile, setOpenMobile, isMobile, toggleSidebar }}>
      <div
        data-slot="sidebar-wrapper"
        style={{ ...WIDTHS, ...style }}
        className={cn(
          "group/sidebar-wrapper flex min-h-svh w-full has-data-[variant=inset]:bg-sidebar",
          className,
        )}
        {...props}
      />
    </SidebarContext>
  );
}

export function Sidebar({
  side = "left",
  variant = "sidebar",
  collapsible = "offcanvas",
  className,
  children,
  ...props
}: ComponentProps<"div"> & {
  side?: "left" | "right";
  variant?: "sidebar" | "floating" | "inset";
  collapsible?: "offcanvas" | "icon" | "none";
}) {
  const { isMobile, state, openMobile, setOpenMobile } = useSidebar();
  if (isMobile && collapsible !== "none") {
    return (
      <Sheet open={openMobile} onOpenChange={setOpenMobile}>
        <SheetContent
          data-slot="sidebar"
          data-mobile
          side={side}
          className="w-72 gap-0 bg-sidebar text-sidebar-foreground"
        >
          <SheetHeader className="sr-only">
            <SheetTitle>Menu</SheetTitle>
            <SheetDescription>The pages of this site.</SheetDescription>
          </SheetHeader>
          {children}
        </SheetContent>
      </Sheet>
    );
  }
  const folded = state === "collapsed" && collapsible !== "none" ? collapsible : "";
  return (
    <div
      data-slot="sidebar"
      data-state={state}
      data-collapsible={folded}
      data-variant={variant}
      data-side={side}
      className={cn(
        "group peer sticky top-0 z-10 box-content h-svh w-(--sidebar-width) shrink-0 text-sidebar-foreground data-[collapsible=icon]:w-(--sidebar-width-icon) data-[collapsible=offcanvas]:hidden",
        collapsible !== "none" && "max-md:hidden",
        variant === "sidebar"
          ? "border-sidebar-border data-[side=left]:border-r data-[side=right]:border-l"
          : "h-[calc(100svh-1rem)] p-2",
        className,
      )}
      {...props}
    >
      <div
        data-slot="sidebar-inner"
        className={cn(
          "flex size-full flex-col bg-sidebar",
          variant === "floating" && "rounded-lg border border-sidebar-border shadow-xs",
        )}
      >
        {children}
      </div>
    </div>
  );
}

export function SidebarTrigger({ onClick, ...props }: ComponentProps<typeof Button>) {
  const { toggleSidebar } = useSidebar();
  return (
    <Button
      data-slot="sidebar-trigger"
      variant="ghost"
      size="icon-sm"
      aria-label="Toggle the sidebar"
      onClick={(event) => {
        onClick?.(event);
        toggleSidebar();
      }}
      {...props}
    >
      <PanelLeftIcon />
    </Button>
  );
}

export function SidebarRail({ className, ...props }: ComponentProps<"button">) {
  const { toggleSidebar } = useSidebar();
  return (
    <button
      data-slot="sidebar-rail"
      aria-label="Toggle the sidebar"
      tabIndex={-1}
      onClick={toggleSidebar}
      className={cn(
        "absolute inset-y-0 w-1.5 group-data-[side=left]:right-0 group-data-[side=right]:left-0 hover:bg-sidebar-border max-md:hidden",
        className,
      )}
      {...props}
    />
  );
}

export function SidebarInset({ className, ...props }: ComponentProps<"main">) {
  return (
    <main
      data-slot="sidebar-inset"
      className={cn(
        "relative flex min-w-0 flex-1 flex-col bg-background md:peer-data-[variant=inset]:m-2 md:peer-data-[variant=inset]:rounded-xl",
        className,
      )}
      {...props}
    />
  );
}

export function SidebarInput({ className, ...props }: ComponentProps<typeof Input>) {
  return (
    <Input data-slot="sidebar-input" className={cn("h-8 bg-background shadow-none", className)} {...props} />
  );
}

export function SidebarHeader({ className, ...props }: ComponentProps<"div">) {
  return <div data-slot="sidebar-header" className={cn("flex flex-col gap-2 p-2", className)} {...props} />;
}

export function SidebarFooter({ className, ...props }: ComponentProps<"div">) {
  return <div data-slot="sidebar-footer" className={cn("flex flex-col gap-2 p-2", className)} {...props} />;
}

export function SidebarSeparator({ className, ...props }: ComponentProps<typeof Separator>) {
  return (
    <Separator data-slot="sidebar-separator" className={cn("bg-sidebar-border", className)} {...props} />
  );
}

export function SidebarContent({ className, ...props }: ComponentProps<"div">) {
  return (
    <div
      data-slot="sidebar-content"
      className={cn("flex min-h-0 flex-1 flex-col gap-2 overflow-x-hidden overflow-y-auto", className)}
      {...props}
    />
  );
}

export function SidebarGroup({ className, ...props }: ComponentProps<"div">) {
  return (
    <div
      data-slot="sidebar-group"
      className={cn("relative flex min-w-0 flex-col p-2", className)}
      {...props}
    />
  );
}

export function SidebarGroupLabel({
  className,
  asChild = false,
  ...props
}: ComponentProps<"div"> & { asChild?: boolean }) {
  const Element = asChild ? Slot.Root : "div";
  return (
    <Element
      data-slot="sidebar-group-label"
      className={cn(
        "flex h-8 shrink-0 items-center px-2 text-xs font-medium text-sidebar-foreground/70 group-data-[collapsible=icon]:hidden",
        className,
      )}
      {...props}
    />
  );
}

const ACTION = cn(
  "absolute right-1 grid size-6 place-content-center rounded-md group-data-[collapsible=icon]:hidden hover:bg-sidebar-accent hover:text-sidebar-accent-foreground [&>svg]:size-4",
);

export function SidebarGroupAction({
  className,
  asChild = false,
  ...props
}: ComponentProps<"button"> & { asChild?: boolean }) {
  const Element = asChild ? Slot.Root : "button";
  return (
    <Element data-slot="sidebar-group-action" className={cn(ACTION, "top-3 right-3", className)} {...props} />
  );
}

export function SidebarGroupContent({ className, ...props }: ComponentProps<"div">) {
  return <div data-slot="sidebar-group-content" className={cn("text-sm", className)} {...props} />;
}

export function SidebarMenu({ className, ...props }: ComponentProps<"ul">) {
  return (
    <ul data-slot="sidebar-menu" className={cn("flex min-w-0 flex-col gap-0.5", className)} {...props} />
  );
}

export function SidebarMenuItem({ className, ...props }: ComponentProps<"li">) {
  return (
    <li data-slot="sidebar-menu-item" className={cn("group/menu-item relative", className)} {...props} />
  );
}

const menuButtonVariants = cva(
  "flex w-full items-center gap-2.5 overflow-hidden rounded-md px-2 text-left text-sm whitespace-nowrap outline-sidebar-ring hover:bg-sidebar-accent hover:text-sidebar-accent-foreground disabled:opacity-50 data-[active=true]:bg-sidebar-accent data-[active=true]:font-medium data-[active=true]:text-sidebar-accent-foreground [&>span:last-child]:truncate [&>svg]:size-4 [&>svg]:shrink-0",
  {
    variants: {
      variant: { default: "", outline: "bg-background shadow-xs ring-1 ring-sidebar-border" },
      size: { default: "h-8", sm: "h-7 text-xs", lg: "h-12" },
    },
  },
);

/** Its `tooltip` shows only while the sidebar is folded to icons. */
export function SidebarMenuButton({
  asChild = false,
  isActive = false,
  variant = "default",
  size = "default",
  tooltip,
  className,
  ...props
}: ComponentProps<"button"> &
  VariantProps<typeof menuButtonVariants> & {
    asChild?: boolean;
    isActive?: boolean;
    tooltip?: string | ComponentProps<typeof TooltipContent>;
  }) {
  const { isMobile, state } = useSidebar();
  const Element = asChild ? Slot.Root : "button";
  const button = (
    <Element
      data-slot="sidebar-menu-button"
      data-size={size}
      data-active={isActive}
      className={cn(menuButtonVariants({ variant, size }), className)}
      {...props}
    />
  );
  if (!tooltip) return button;
  return (
    <Tooltip>
      <TooltipTrigger asChild>{button}</TooltipTrigger>
      {state === "collapsed" && !isMobile && (
        <TooltipContent side="right" {...(typeof tooltip === "string" ? { children: tooltip } : tooltip)} />
      )}
    </Tooltip>
  );
}

export function SidebarMenuAction({
  className,
  asChild = false,
  showOnHover = false,
  ...props
}: ComponentProps<"button"> & { asChild?: boolean; showOnHover?: boolean }) {
  const Element = asChild ? Slot.Root : "button";
  const hiding =
    "group-focus-within/menu-item:opacity-100 group-hover/menu-item:opacity-100 data-[state=open]:opacity-100 md:opacity-0";
  return (
    <Element
      data-slot="sidebar-menu-action"
      className={cn(ACTION, "top-1", showOnHover && hiding, className)}
      {...props}
    />
  );
}

export function SidebarMenuBadge({ className, ...props }: ComponentProps<"div">) {
  return (
    <div
      data-slot="sidebar-menu-badge"
      className={cn(
        "pointer-events-none absolute top-1/2 right-1.5 grid h-5 min-w-5 -translate-y-1/2 place-content-center rounded-full px-1.5 text-xs font-medium tabular-nums group-data-[collapsible=icon]:hidden",
        className,
      )}
      {...props}
    />
  );
}

export function SidebarMenuSkeleton({
  className,
  showIcon = false,
  ...props
}: ComponentProps<"div"> & { showIcon?: boolean }) {
  return (
    <div
      data-slot="sidebar-menu-skeleton"
      className={cn("flex h-8 items-center gap-2 px-2", className)}
      {...props}
    >
      {showIcon && <Skeleton className="size-4" />}
      <Skeleton className="h-4 w-3/4" />
    </div>
  );
}

export function SidebarMenuSub({ className, ...props }: ComponentProps<"ul">) {
  return (
    <ul
      data-slot="sidebar-menu-sub"
      className={cn(
        "ml-4 flex min-w-0 flex-col gap-0.5 border-l border-sidebar-border pl-2 group-data-[collapsible=icon]:hidden",
        className,
      )}
      {...props}
    />
  );
}

export function SidebarMenuSubItem({ className, ...props }: ComponentProps<"li">) {
  return <li data-slot="sidebar-menu-sub-item" className={cn("relative", className)} {...props} />;
}

export function SidebarMenuSubButton({
  asChild = false,
  size = "md",
  isActive = false,
  className,
  ...props
}: ComponentProps<"a"> & { asChild?: boolean; size?: "sm" | "md"; isActive?: boolean }) {
  const Element = asChild ? Slot.Root : "a";
  return (
    <Element
      data-slot="sidebar-menu-sub-button"
      data-size={size}
      data-active={isActive}
      className={cn(menuButtonVariants({ size: size === "sm" ? "sm" : "default" }), className)}
      {...props}
    />
  );
}
