import { defineConfig } from "eslint/config";
import roblox from "eslint-plugin-roblox-ts";
import typescript from "typescript-eslint";

import engineMembers from "./scripts/lint/engine-members.ts";
import importCycles from "./scripts/lint/import-cycles.ts";
import importDirection from "./scripts/lint/import-direction.ts";

const ROBLOX_CODE = [
	"framework/**/*.{ts,tsx}",
	"plugin/**/*.{ts,tsx}",
	"demo-place/**/*.{ts,tsx}",
	"rehearsal/**/*.ts",
	"test/**/*.{ts,tsx}",
];
/** The code within those directories that runs in a browser or on Node. */
const WEB_CODE = ["rehearsal/page/**", "test/browser/**"];

// The engine's types declare these globals, but Lune has none of them. The simulator must import its own.
const ENGINE_GLOBALS =
	`game task tick Instance Enum Vector2 Vector3 Vector3int16 CFrame Color3 BrickColor UDim UDim2 Rect
	Region3 Region3int16 NumberRange NumberSequence ColorSequence TweenInfo Random DateTime Font Content`.split(/\s+/);

export default defineConfig(
	{ ignores: ["out/", "build/"] },
	typescript.configs.recommended,
	{
		files: ["**/*.{ts,tsx}"],
		languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
		plugins: {
			showrunner: {
				rules: {
					"engine-members": engineMembers,
					"import-direction": importDirection,
					"import-cycles": importCycles,
				},
			},
		},
		rules: {
			"showrunner/import-direction": "error",
			"showrunner/import-cycles": "error",
			"@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
			"@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", varsIgnorePattern: "^_" }],
		},
	},
	{
		files: ROBLOX_CODE,
		ignores: WEB_CODE,
		plugins: { "roblox-ts": roblox },
		rules: {
			...roblox.configs.recommended.rules,
			// Here `require` is the engine's, and `export =` is how a ModuleScript returns one value.
			"@typescript-eslint/no-require-imports": "off",
			// The engine, and the modules that compat/ replaces, return multiple values.
			"roblox-ts/no-user-defined-lua-tuple": "off",
		},
	},
	{
		// A separate game, whose types resolve only once the package is installed into it.
		files: ["test/installs/**"],
		languageOptions: { parserOptions: { projectService: false } },
		rules: Object.fromEntries(Object.keys(roblox.configs.recommended.rules).map((rule) => [rule, "off"])),
	},
	{ files: ["framework/**/*.{ts,tsx}", "demo-place/**/*.{ts,tsx}"], rules: { "showrunner/engine-members": "error" } },
	{ files: ["plugin/**/*.{ts,tsx}"], rules: { "showrunner/engine-members": ["error", "plugin"] } },
	{ files: ["rehearsal/**"], ignores: WEB_CODE, rules: { "no-restricted-globals": ["error", ...ENGINE_GLOBALS] } },
	{ files: ["test/specs/**"], rules: { "@typescript-eslint/explicit-function-return-type": "off" } },
);
