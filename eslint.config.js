import nextVitals from "eslint-config-next/core-web-vitals";
import nextTypescript from "eslint-config-next/typescript";
import { defineConfig, globalIgnores } from "eslint/config";
import { noCallerRoles } from "./scripts/eslint-roles.js";

export default defineConfig([
  globalIgnores([
    ".next/",
    "dist/",
    ".data/",
    "test-results/",
    "testing/fixtures/",
    "next-env.d.ts",
    "**/node_modules/",
  ]),
  nextVitals,
  nextTypescript,
  {
    rules: {
      // Posters come straight from the bucket; next/image would pull them through the app.
      "@next/next/no-img-element": "off",
    },
  },
  {
    files: ["src/**/*.{ts,tsx}"],
    ignores: ["**/*.test.ts"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-non-null-assertion": "error",
      "@typescript-eslint/no-unsafe-argument": "error",
      "@typescript-eslint/no-unsafe-assignment": "error",
      "@typescript-eslint/no-unsafe-member-access": "error",
      "@typescript-eslint/no-unsafe-return": "error",
    },
  },
  {
    files: ["src/**/*.{ts,tsx}"],
    ignores: ["**/*.test.ts", "src/server/access/**"],
    plugins: { bucketreel: { rules: { "no-caller-roles": noCallerRoles } } },
    rules: { "bucketreel/no-caller-roles": "error" },
  },
  {
    files: ["src/uploader/**"],
    rules: {
      "no-restricted-globals": ["error", "window", "document", "navigator", "XMLHttpRequest", "indexedDB"],
    },
  },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  // Playwright's fixtures call a function named `use`, which is no React hook.
  { files: ["e2e/**"], rules: { "react-hooks/rules-of-hooks": "off" } },
]);
