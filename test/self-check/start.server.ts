// Starts the self-check on the server and on the client. It is compiled as a package, so it loads the runtime itself.
const root = game.GetService("ReplicatedStorage").WaitForChild("SelfCheck");
const runtime = require(root.WaitForChild("include").WaitForChild("RuntimeLib") as ModuleScript) as {
	import: (importer: Instance, from: Instance, ...path: string[]) => unknown;
};
const importModule = (...path: string[]): unknown => runtime.import(script, root, ...path);

(
	importModule("self-check", "run") as { run: (root: Instance, importModule: (...path: string[]) => unknown) => void }
).run(root, importModule);
