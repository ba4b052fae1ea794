// Becomes ReplicatedStorage.EventSequencer, the path that scenes written for Roblox's module require.
const showrunner = require(script.Parent!.WaitForChild("Showrunner") as ModuleScript) as { Sequencer: unknown };

export = showrunner.Sequencer;
