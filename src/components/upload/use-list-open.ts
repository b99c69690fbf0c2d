import { usePathname } from "next/navigation";
import { useState } from "react";

/**
 * Whether the tray shows its list of `total` uploads. It folds by itself as a video's page opens, and when the page
 * says all that the list would (`isRedundant`). Unless the user has folded it, it unfolds afterwards and for new uploads.
 */
export function useListOpen(total: number, isRedundant: boolean): [boolean, (open: boolean) => void] {
  const makesWay = usePathname().startsWith("/v/") || isRedundant;
  const [state, setState] = useState({ makesWay, total, isOpen: !makesWay, isFoldedByUser: false });
  if (state.makesWay !== makesWay || state.total !== total) {
    const followsPage = state.makesWay === makesWay ? state.isOpen : !makesWay;
    const isOpen = !state.isFoldedByUser && (followsPage || (total > state.total && !isRedundant));
    setState({ ...state, makesWay, total, isOpen });
  }
  return [state.isOpen, (isOpen) => setState({ ...state, isOpen, isFoldedByUser: !isOpen })];
}
