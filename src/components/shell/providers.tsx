"use client";

import { MutationCache, QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { type ReactNode, useEffect, useLayoutEffect, useState } from "react";
import { ApiError, hasCode } from "@/api/errors";
import { watchSteps } from "../gallery/place";
import { followSystemTheme } from "./system-theme";

const LONGEST_RETRY_MS = 4000;

/** Fetched only now, since a share link's page has no toasts and must stay light. */
const complain = (message: string) => import("sonner").then(({ toast }) => toast.error(message));

function createQueryClient() {
  return new QueryClient({
    defaultOptions: {
      queries: {
        staleTime: 10_000,
        retry: (failures, error) =>
          hasCode(error, "index_not_ready") ||
          (failures < 3 && !(error instanceof ApiError && error.status < 500)),
        retryDelay: (failures) => Math.min(1000 * 2 ** failures, LONGEST_RETRY_MS),
        // A gallery on this machine works with no network at all.
        networkMode: "always",
        refetchOnReconnect: true,
      },
      mutations: { networkMode: "always" },
    },
    mutationCache: new MutationCache({
      onError: (error, _variables, _context, { meta }) => meta?.showsOwnError || void complain(error.message),
    }),
  });
}

export function Providers({ children }: { children: ReactNode }) {
  const [client] = useState(createQueryClient);
  useEffect(() => watchSteps(), []);
  useLayoutEffect(() => followSystemTheme(), []);
  return <QueryClientProvider client={client}>{children}</QueryClientProvider>;
}
