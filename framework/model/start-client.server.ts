// Runs on each client (the project file sets its RunContext). Requiring the framework starts its client features.
script.SetAttribute("HasStarted", true);
require(script.Parent as ModuleScript);
