export { Typeface as default } from "@/components/shell/typeface";
export { metadata, viewport } from "../home-screen";
