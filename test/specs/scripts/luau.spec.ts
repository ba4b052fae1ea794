// The built files as Luau's static analysis sees them.
import { fs, host, roblox } from "../../../rehearsal/simulator/host/lune";
import { expectDeepEqual, expectContains } from "../../support/assertions";

interface LuneScript {
	Name: string;
	Source: string;
	IsA(className: string): boolean;
	GetDescendants(): LuneScript[];
	GetFullName(): string;
}

function getDirectives(source: string): string[] {
	const directives: string[] = [];
	for (const line of source.sub(1, 200).split("\n")) {
		if (line.sub(1, 3) !== "--!") break;
		directives.push(line.sub(4));
	}
	return directives;
}

function isExcludedFromAnalysis(source: string): boolean {
	const modes = getDirectives(source).filter((word) => word !== "native" && word.find("^optimize")[0] === undefined);
	return modes.join(" ") === "nocheck nolint";
}

export = () => {
	const readFile = (file: string) => fs.readFile(`${host.root}/${file}`);
	const getScripts = (root: unknown) =>
		(root as LuneScript).GetDescendants().filter((item) => item.IsA("LuaSourceContainer"));
	const getAnalyzedScripts = (scripts: LuneScript[]) =>
		scripts.filter(({ Source }) => !isExcludedFromAnalysis(Source)).map((item) => item.GetFullName());

	it("excludes every script from Script Analysis, except the typed entry and the creator's own", () => {
		const model = getScripts(roblox.deserializeModel(readFile("build/Showrunner.rbxm"))[0]);
		expectDeepEqual(getAnalyzedScripts(model).sort(), [
			"Showrunner.BlankScene.Client",
			"Showrunner.BlankScene.Server",
			"Showrunner.ReplicatedStorage.Showrunner",
		]);
		expectDeepEqual(getDirectives(model.find(({ Name }) => Name === "Showrunner")!.Source), ["strict"]);
		expectDeepEqual(
			getAnalyzedScripts(getScripts(roblox.deserializePlace(readFile("build/demo-place.rbxl")))).sort(),
			["ReplicatedStorage.Showrunner", "ServerStorage.SequencerScenes.Finale.Client"],
		);
	});

	it("exports no union of tables except outcomes, and leaves an environment's children untyped", () => {
		const [types] = readFile("framework/model/entry.luau").gsub("%s+", "");
		expectContains(
			types,
			"getCurrentSceneEnvironment:()->any",
			"getCurrentServerEnvironmentFromClient:()->any",
			"Skippable:boolean?,StartTimes:{number}?,SyncToAudio:SyncTimesToAudio?",
			"Properties:{[string]:any}",
			"Compat:CompatAdapters",
			"{ok:true,message:nil,reason:nil}",
		);
		// Each case of an outcome has the field `ok`.
		const unionMembers: string[] = [];
		for (const [member] of types.gmatch("}|(%b{})")) unionMembers.push(member as string);
		expectDeepEqual(
			unionMembers.filter((member) => member.find("[{,]ok:")[0] === undefined),
			[],
		);
	});
};
