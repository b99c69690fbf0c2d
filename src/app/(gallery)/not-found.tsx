export { NothingHere as default } from "@/components/blocks/dead-ends";
