// Moves the framework from the model to ReplicatedStorage, where the server and clients can require it.
const replicatedStorage = game.GetService("ReplicatedStorage");
const packagedFolder = script.Parent!.WaitForChild("ReplicatedStorage");

const MODULE_NAMES = ["Showrunner", "EventSequencer"];

// If the place was saved while running, the modules have moved already, which is not a conflict.
const conflictingName = MODULE_NAMES.find((name) =>
	[packagedFolder, replicatedStorage].every((parent) => parent.FindFirstChild(name) !== undefined),
);
if (conflictingName !== undefined) {
	error(
		`Showrunner cannot install: ReplicatedStorage.${conflictingName} exists already. ` +
			`Keep one Showrunner model in the place, and remove Roblox's EventSequencer model.`,
	);
}

const library = packagedFolder.FindFirstChild("Showrunner");
library?.SetAttribute(
	"Descendants",
	library
		.GetDescendants()
		.filter((instance) => !instance.IsA("BaseScript"))
		.size(),
);

// The Inline value moves first, because a script that waits for a module may load a scene as soon as it appears.
const inlineToggle = packagedFolder.FindFirstChild("Inline");
if (inlineToggle !== undefined) inlineToggle.Parent = replicatedStorage;

// Requiring the module before any Actor can find it makes this the primary copy, to which all others forward.
const frameworkModule = library ?? replicatedStorage.FindFirstChild("Showrunner");
const [hasStarted, errorMessage] = pcall(() => require(frameworkModule as ModuleScript));

for (const name of MODULE_NAMES) {
	const instance = packagedFolder.FindFirstChild(name);
	if (instance !== undefined) instance.Parent = replicatedStorage;
}
if (!hasStarted) error(`Showrunner could not start: ${errorMessage}`);
