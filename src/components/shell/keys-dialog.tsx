import { Modal } from "../blocks/modal";
import { useModifierName } from "../blocks/use-modifier-name";
import { Kbd, KbdGroup } from "../ui/kbd";

/** Each action's keys, with a space between those that are alternatives. `Mod` is Ctrl or ⌘. */
const GROUPS = {
  Anywhere: { "Find a video or a page": "Mod-K", "Fold the sidebar": "Mod-B", "This list": "?" },
  Videos: { Search: "/", "Move among them": "← ↑ ↓ →", Open: "Enter" },
  Selecting: { "One video": "Space", "A range": "Shift-arrows", All: "Mod-A", None: "Esc" },
  Player: {
    "Play or pause": "Space K",
    "10 seconds back or on": "← → J L",
    Volume: "↑ ↓",
    Mute: "M",
    Speed: "< >",
    Captions: "C",
    "Full screen": "F",
    "Picture in picture": "P",
  },
};
const FOR_OWNER = ["Selecting", "Fold the sidebar"];

export function KeysDialog({ isOwner, onClose }: { isOwner: boolean; onClose(): void }) {
  const modifier = useModifierName();
  const shown = <Value,>(table: Record<string, Value>) =>
    Object.entries(table).filter(([name]) => isOwner || !FOR_OWNER.includes(name));
  return (
    <Modal
      title="Keyboard shortcuts"
      description="They rest while you type in a field."
      className="sm:max-w-2xl"
      onClose={onClose}
    >
      <div className="-mb-4 gap-10 sm:columns-2">
        {shown<Record<string, string>>(GROUPS).map(([group, actions]) => (
          <section key={group} className="break-inside-avoid pb-4 text-sm">
            <h3 className="mb-1 text-xs font-medium text-muted-foreground">{group}</h3>
            <dl>
              {shown(actions).map(([action, keys]) => (
                <div key={action} className="flex h-8 items-center justify-between gap-3">
                  <dt>{action}</dt>
                  <dd>
                    <KbdGroup>
                      {keys.split(" ").map((key) => (
                        <Kbd key={key}>{key.replace("Mod", modifier).replace("-", " ")}</Kbd>
                      ))}
                    </KbdGroup>
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
    </Modal>
  );
}
