"use client";

import { type ReactNode, useState } from "react";
import { Button } from "../ui/button";
import {
  Dialog,
  DialogContent,
  DialogDescription,
  DialogFooter,
  DialogHeader,
  DialogTitle,
} from "../ui/dialog";

interface ModalProps {
  title: string;
  description: ReactNode;
  onClose(): void;
  className?: string;
  children?: ReactNode;
}

/** For a dialog with no trigger of its own: gives the focus back to whatever had it when the dialog opened. */
export function useFocusReturn(): () => void {
  const [opener] = useState(() => {
    // A menu is about to close, so its button stands for it.
    const buttonId = document.activeElement?.closest("[role=menu]")?.getAttribute("aria-labelledby");
    return buttonId ? document.getElementById(buttonId) : document.activeElement;
  });
  return () => {
    if (opener instanceof HTMLElement) opener.focus();
  };
}

/** A dialog that is open for as long as it is rendered. */
export function Modal({ title, description, onClose, className, children }: ModalProps) {
  return (
    <Dialog open onOpenChange={onClose}>
      <DialogContent onCloseAutoFocus={useFocusReturn()} className={className}>
        <DialogHeader className="pr-8">
          <DialogTitle dir="auto" className="wrap-anywhere">
            {title}
          </DialogTitle>
          <DialogDescription className="wrap-anywhere">{description}</DialogDescription>
        </DialogHeader>
        {children}
      </DialogContent>
    </Dialog>
  );
}

/** Asks before something that can't be undone. */
export function ConfirmModal({
  action,
  onConfirm,
  ...modal
}: Omit<ModalProps, "children"> & { action: string; onConfirm(): void }) {
  return (
    <Modal {...modal}>
      <DialogFooter>
        <Button variant="outline" onClick={modal.onClose}>
          Keep
        </Button>
        <Button
          variant="destructive"
          onClick={() => {
            modal.onClose();
            onConfirm();
          }}
        >
          {action}
        </Button>
      </DialogFooter>
    </Modal>
  );
}
