import { Wrench } from "lucide-react";
import { EmptyState } from "../blocks/empty-state";
import { Frame } from "./frame";

export function NotSetUp({ problems }: { problems: string[] }) {
  return (
    <Frame>
      <EmptyState icon={Wrench} title="This gallery is not set up yet" isPage>
        Set these in the environment or in .env.local, then deploy or start it again.
        <ul className="mt-5 divide-y rounded-xl border bg-card text-left">
          {problems.map((problem) => {
            const [, name, rest = problem] = /^([A-Z][A-Z\d_]+) (.*)/s.exec(problem) ?? [];
            return (
              <li key={problem} className="px-4 py-3">
                <code className="font-semibold text-foreground">{name}</code> {rest}
              </li>
            );
          })}
        </ul>
      </EmptyState>
    </Frame>
  );
}
