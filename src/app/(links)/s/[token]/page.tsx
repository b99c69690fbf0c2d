import { SharedPage } from "@/components/link-pages/shared-page";
import { Brand } from "@/components/shell/brand";
import { notFound } from "next/navigation";
import { type LinkPageProps, loadShared, sharedMetadata } from "../../shared-video";

export const generateMetadata = sharedMetadata;

export default async function Page({ params }: LinkPageProps) {
  const shared = (await loadShared((await params).token)) ?? notFound();
  return (
    <div className="flex min-h-dvh flex-col">
      <main className="grow sm:px-8 sm:pt-[5dvh]">
        <SharedPage {...shared} />
      </main>
      <footer className="flex items-center justify-center gap-1.5 p-6 text-xs text-muted-foreground [&_svg]:size-4">
        Shared with <Brand />
      </footer>
    </div>
  );
}
