import { NothingHere } from "@/components/blocks/dead-ends";
import { Frame } from "@/components/shell/frame";

export default function NotFound() {
  return (
    <Frame>
      <NothingHere />
    </Frame>
  );
}
